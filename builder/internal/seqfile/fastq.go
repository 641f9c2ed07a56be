package seqfile

import (
	"bytes"

	"github.com/lrindex/lrindex/index"
)

// readFASTQ reads records whose sequence and quality may each be wrapped. The
// qualities are checked only as far as finding the next record depends on them.
func (p *parser) readFASTQ() error {
	warned := false
	for p.passNotes(); !p.atEnd(); p.passNotes() {
		if p.next() != '@' {
			return p.errorf("expected a FASTQ header, which starts with '@', and found %s%s", p.character(), bytesHint)
		}
		if err := p.beginAtHeader(); err != nil {
			return err
		}
		p.passLine()
		if err := p.readSequence(); err != nil {
			return err
		}
		switch {
		case p.atEnd():
			return p.errorf("the file ends before the record's '+' line, so it is cut short%s", bytesHint)
		case p.next() != '+':
			return p.errorf("expected sequence or a '+' line, and found %s%s", p.character(), bytesHint)
		}
		p.pass(1)
		if name := p.word(index.MaxNameLength); len(name) > 0 && !warned && !bytes.Equal(name, p.name[len(p.prefix):]) {
			warned = true
			p.warnf("%v: the '+' line has another name than the header, whose name is used", p.place())
		}
		p.passLine()
		if err := p.passQualities(); err != nil {
			return err
		}
		if err := p.end(); err != nil {
			return err
		}
	}
	return nil
}

// passQualities moves over lines until there is a quality for each letter. As a
// line of them may start with '@' or '+', only their number tells where they end.
func (p *parser) passQualities() error {
	first, count := p.line, int64(0)
	for ; count < p.length(); p.passLine() {
		if p.atEnd() {
			return p.errorf("the file ends after %d qualities for %d letters, so it is cut short%s", count, p.length(), bytesHint)
		}
		p.passWhile(isBlank)
		count += p.passPrintable()
		if p.passWhile(isBlank); p.next() != '\n' || count > p.length() {
			cause := "a blank, a control character or a byte outside ASCII is among the qualities"
			if count > p.length() || p.line > first {
				cause, p.line = "the qualities do not match the sequence in length", first
			}
			return p.errorf("%s; mend the record, which has %d letters%s", cause, p.length(), bytesHint)
		}
	}
	return nil
}

// passPrintable moves over printable ASCII, and returns how much there was.
func (s *scanner) passPrintable() (count int64) {
	for !s.atEnd() {
		buf, n := s.buf, 0
		for n < len(buf) && buf[n]-'!' <= '~'-'!' {
			n++
		}
		s.pass(n)
		if count += int64(n); n < len(buf) {
			break
		}
	}
	return count
}
