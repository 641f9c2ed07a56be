package seqfile

import "path/filepath"

// isComment reports whether a line of FASTA that starts with c is a comment.
func isComment(c byte) bool { return c == ';' || c == '#' || c == '!' }

func (p *parser) readFASTA() error {
	if err := p.passTitle(); err != nil {
		return err
	}
	for !p.atEnd() {
		if err := p.beginAtHeader(); err != nil {
			return err
		}
		p.noteRecord(p.place(), p.lineAtHand(), false)
		p.passLine()
		if err := p.readBody(); err != nil {
			return err
		}
	}
	return nil
}

// passTitle moves to the first header. The sniffer has judged the lines before
// it, unless comments filled all that it saw.
func (p *parser) passTitle() error {
	p.passNotes()
	for titles := 0; p.next() != '>'; titles++ {
		if p.atEnd() || titles == maxTitleLines {
			return p.errorf("expected a FASTA header, which starts with '>'%s", bytesHint)
		}
		if titles == 0 {
			p.warnf("%v: skipped the text above the first header", p.place())
		}
		p.passLine()
		p.passNotes()
	}
	return nil
}

// readBody reads sequence and comments up to the next header, and ends the record.
func (p *parser) readBody() error {
	for {
		if err := p.readSequence(); err != nil {
			return err
		}
		switch c := p.next(); {
		case c == '>', p.atEnd():
			return p.end()
		case isComment(c):
			p.passLine()
		default:
			return p.badCharacter()
		}
	}
}

// readBare reads sequence with no header, as a record named after its file.
func (p *parser) readBare() error {
	if err := p.begin([]byte(filepath.Base(p.file)), p.place()); err != nil {
		return err
	}
	if err := p.readBody(); err != nil || p.atEnd() {
		return err
	}
	return p.readFASTA()
}
