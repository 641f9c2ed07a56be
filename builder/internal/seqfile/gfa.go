package seqfile

import (
	"bytes"

	"github.com/lrindex/lrindex/index"
)

// GFA is an assembly or pangenome graph. Each line is a letter and fields, after
// tabs. Its segments, the S lines, are the records; nothing follows its links.
var (
	// gfaSign matches a header with a version, a segment of DNA or with no
	// sequence, or a link.
	gfaSign = lazyPattern(`(?m)^(H\t(.*\t)?VN:Z:[12]|S\t\S+\t(\d+\t)?([ACGTNacgtn][ACGTNRYKMSWBDHVacgtn]*|\*)(\t\w\w:|$)|L\t\S+\t[-+]\t\S+\t[-+]\t)`)

	// gfaOverlap matches a link whose CIGAR string is not "0M" or "*".
	gfaOverlap = lazyPattern(`^L\t(\S+\t){4}[1-9]`)
)

// isGFA reports whether every line of text has GFA's form, and some line says
// what only GFA would.
func isGFA(text []byte) bool {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) > 1 && line[0] != '#' && (line[0] < 'A' || line[0] > 'Z' || line[1] != '\t') {
			return false
		}
	}
	return gfaSign().Match(text)
}

func (p *parser) readGFA() error {
	p.packer.Assume(index.DNA)
	segments := false
	for p.passNotes(); !p.atEnd(); p.passNotes() {
		switch head := p.peek(2); {
		case p.startsWith("S\t"):
			if err := p.readSegment(); err != nil {
				return err
			}
			segments = true
		case len(head) > 1 && head[1] != '\t' && head[1] != '\n':
			return p.errorf("expected a line of GFA, which starts with a letter and a tab, and found %s%s", quote(p.restOfLine()), bytesHint)
		case p.caveats.overlap.file == "" && gfaOverlap().Match(p.lineAtHand()):
			p.caveats.overlap = p.place()
		}
		p.passLine()
	}
	if !segments {
		return p.errorf("this is a GFA graph with no S line, so it has no sequence%s", bytesHint)
	}
	return nil
}

// readSegment reads an S line up to its tags: the name, the length if this is
// GFA 2, and the sequence.
func (p *parser) readSegment() error {
	if err := p.beginAtHeader(); err != nil {
		return err
	}
	p.passWhile(isBlank)
	p.passWhile(isDigit)
	if p.passWhile(isBlank); p.next() == '*' || p.next() == '\n' {
		return p.errorf("the segment has no sequence; give the GFA file that has them, or the assembly's FASTA%s", bytesHint)
	}
	for p.next() != '\n' && !isBlank(p.next()) {
		line, _, _ := bytes.Cut(p.buf, []byte("\n")) // Letters would go on into the next.
		n, _, err := p.sink.Letters(line)
		if p.pass(n); err != nil {
			return err
		}
		if n == 0 {
			return p.badCharacter()
		}
	}
	return p.end()
}
