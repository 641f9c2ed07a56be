package seqfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/index"
)

// A dialect is GenBank or EMBL. In both, an entry is lines that start with a
// keyword, then the sequence, then "//".
type dialect struct {
	first    string // the keyword of the line with the name and the length
	sequence string // of the line above the sequence
	contig   string // of a recipe that joins other entries, in place of a sequence
	version  string // of the accession with its version
	access   string // of the accession alone; empty if the first line has it
}

var (
	genBankDialect = dialect{first: "LOCUS", sequence: "ORIGIN", contig: "CONTIG", version: "VERSION", access: "ACCESSION"}
	emblDialect    = dialect{first: "ID", sequence: "SQ", contig: "CO", version: "SV"}

	// statedLength matches "9609 bp" in GenBank and "1859 BP." in EMBL.
	statedLength = lazyPattern(`(?i)[ \t;](\d+)[ \t]+(bp|aa)\b`)
)

// An entry is what the lines above a sequence say of it.
type entry struct {
	at                        place
	locus, accession, version string
	length                    int64 // -1 if not stated
	alphabet                  index.Alphabet
	isContig, isCircular      bool
}

// name prefers the accession with its version, which the same database's FASTA,
// GFF and VCF files use.
func (e *entry) name() []byte { return []byte(cmp.Or(e.version, e.accession, e.locus)) }

func (p *parser) readFlatFile(d dialect) error {
	if p.passNotes(); !p.startsWith(d.first) {
		p.warnf("%v: skipped the text above the first %s line", p.place(), d.first)
		for !p.atEnd() && !p.atKeyword(d.first) {
			p.passLine()
			p.passWhile(isBlank)
		}
	}
	for ; !p.atEnd(); p.passNotes() {
		if !p.atKeyword(d.first) {
			return p.errorf("expected the %s line of another entry, and found %s%s", d.first, quote(p.restOfLine()), bytesHint)
		}
		if err := p.readEntry(d); err != nil {
			return err
		}
	}
	return nil
}

// atKeyword reports whether the keyword comes next, as a whole word.
func (p *parser) atKeyword(keyword string) bool {
	buf := p.peek(len(keyword) + 1)
	return p.startsWith(keyword) && (len(buf) == len(keyword) || buf[len(keyword)] <= ' ')
}

func (p *parser) readEntry(d dialect) error {
	e := p.readFirstLine(d)
	hasSequence := p.readAnnotations(d, e)
	if err := p.begin(e.name(), e.at); err != nil {
		return err
	}
	if e.alphabet != 0 {
		p.sink.Assume(e.alphabet)
	}
	p.noteRecord(e.at, nil, e.isCircular)
	if hasSequence {
		p.passLine()
		if err := p.readSequence(); err != nil {
			return err
		}
	}
	if err := p.endEntry(e, hasSequence); err != nil {
		return err
	}
	return p.end()
}

func (p *parser) readFirstLine(d dialect) *entry {
	e := &entry{at: p.place(), length: -1}
	p.pass(len(d.first))
	line := p.restOfLine()
	p.passLine()
	words := strings.Fields(strings.ReplaceAll(line, ";", " "))
	e.isCircular = len(words) > 1 && slices.ContainsFunc(words[1:], func(w string) bool { return strings.EqualFold(w, "circular") })
	if m := statedLength().FindStringSubmatchIndex(line); m != nil {
		e.length, _ = strconv.ParseInt(line[m[2]:m[3]], 10, 64) // Out of range, it is still too long.
		if e.alphabet = index.DNA; strings.EqualFold(line[m[4]:m[5]], "aa") {
			e.alphabet = index.Protein
		}
		if strings.TrimSpace(line[:m[0]]) == "" {
			words = nil
		}
	}
	if len(words) > 0 {
		e.locus = words[0]
	}
	if len(words) > 2 && words[1] == d.version && isDigit(words[2][0]) {
		e.version = words[0] + "." + words[2]
	}
	return e
}

// readAnnotations moves to the line above the sequence and returns true, or
// else to the end of the entry.
func (p *parser) readAnnotations(d dialect, e *entry) bool {
	for ; !p.atEnd() && !p.startsWith("//") && !p.atKeyword(d.first); p.passLine() {
		switch {
		case p.atKeyword(d.sequence):
			return true
		case p.atKeyword(d.contig):
			e.isContig = true
		case p.atKeyword(d.version):
			e.version = identifier(p.restOfLine())
		case d.access != "" && p.atKeyword(d.access):
			line := p.restOfLine()
			if e.accession = identifier(line); strings.Contains(line, " REGION:") {
				p.warnf("%v: the entry is a part of %s, and positions count from the start of that part", p.place(), e.accession)
			}
		}
	}
	return false
}

// identifier returns the word after a line's keyword, unless it is one of the
// fillers that sequence editors write.
func identifier(line string) string {
	words := strings.Fields(line)
	if len(words) < 2 || slices.Contains([]string{"", "unknown", "none", "xxx"}, strings.ToLower(strings.Trim(words[1], "<>.0123456789"))) {
		return ""
	}
	return words[1]
}

// endEntry checks the sequence against its stated length, and passes the "//".
func (p *parser) endEntry(e *entry, hasSequence bool) error {
	closed := p.startsWith("//")
	switch {
	case !closed && !p.atEnd() && hasSequence:
		return p.badCharacter()
	case closed && p.length() == 0 && e.isContig && e.length >= 0:
		p.noteContig(e)
		if err := p.sink.Breaks(e.length); err != nil {
			return err
		}
	case !hasSequence && (!closed || e.length != 0):
		return p.errorf("the entry has no sequence; it is cut short, or was saved without one%s", bytesHint)
	case e.length >= 0 && e.length != p.length():
		return p.errorf("the sequence has %d letters, but line %d says %d; the entry is cut short or was edited%s",
			p.length(), e.at.line, e.length, bytesHint)
	case !closed && e.length < 0:
		return p.errorf("the file ends without the closing //, so it may be cut short%s", bytesHint)
	case !closed:
		p.warnf("%v: the closing // is missing, but the sequence has its stated length", p.place())
	}
	if closed {
		p.pass(len("//"))
	}
	return nil
}

// noteContig warns of the first entry that has no sequence of its own.
func (p *parser) noteContig(e *entry) {
	if p.excluded() {
		return
	}
	if p.contigs++; p.contigs == 1 {
		p.warnf("%v: %s only refers to other entries and has no sequence, so all its %d positions are breaks",
			e.at, quote(string(p.name)), e.length)
	}
}
