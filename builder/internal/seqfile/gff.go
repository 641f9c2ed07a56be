package seqfile

import (
	"bytes"
	"io"
)

// gffFeature matches the first line of a text if that is a feature of GFF or GTF.
var gffFeature = lazyPattern(`^([^\t\n]*\t){3}\d+\t\d+\t[^\t\n]*\t[-+.?]\t[012.](\t|\n)`)

// isGFF3 reports whether text, which may be all of its file, is GFF3 that has a
// FASTA part, or that still may have. GTF never has one.
func isGFF3(text []byte, whole bool) bool {
	features, records := cutAtHeader(text)
	if len(records) == 0 && (whole || bytes.Contains(features, []byte("\tgene_id \""))) {
		return false
	}
	return bytes.HasPrefix(text, []byte("##gff-version")) || gffFeature().Match(afterNotes(features))
}

// lacksFASTAPart reads ahead through GFF3's features, and reports whether the
// file ends with them. If they outgrow the spool, or a read fails, readGFF3 is
// left to find out.
func lacksFASTAPart(head []byte, rest *spool, in *stream) bool {
	s := newScanner(decode(io.MultiReader(bytes.NewReader(head), recorder{rest})), len(head))
	for s.passWhile(isBlank); !s.atEnd(); s.passWhile(isBlank) {
		if s.next() == '>' {
			return false
		}
		s.passLine()
	}
	return in.err == io.EOF
}

// readGFF3 reads the FASTA after the features, as Prokka and Bakta write it. The
// line "##FASTA" should come between them, but a header is enough.
func (p *parser) readGFF3() error {
	for p.passNotes(); p.next() != '>'; p.passNotes() {
		if p.atEnd() {
			return p.errorf("this is GFF with no ##FASTA part, so it has annotations and no sequence; give the genome's own file%s", bytesHint)
		}
		if line := p.lineAtHand(); bytes.Contains(line, []byte("Is_circular=true")) && gffFeature().Match(line) {
			p.noteCircular(line[:bytes.IndexByte(line, '\t')])
		}
		p.passLine()
	}
	return p.readFASTA()
}

// noteCircular counts a record that is yet to come as circular.
func (p *parser) noteCircular(name []byte) {
	if full := p.prefix + string(name); !p.excludes(full, len(p.prefix)) {
		p.caveats.circular.add(p.place(), []byte(full))
	}
}
