package seqfile

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/index"
)

// A caveat counts the records of a kind that is read rightly, and yet gives other
// repeats than a user is likely to expect.
type caveat struct {
	count int64
	at    place // of the first
	name  string
}

func (c *caveat) add(at place, name []byte) {
	if c.count++; c.count == 1 {
		c.at, c.name = at, string(name)
	}
}

// subject starts a sentence about the records, which goes on in the singular.
func (c *caveat) subject() string {
	if c.count > 1 {
		return fmt.Sprintf("%v: record %s, like %d more,", c.at, quote(c.name), c.count-1)
	}
	return fmt.Sprintf("%v: record %s", c.at, quote(c.name))
}

// caveats are all the kinds.
type caveats struct {
	circular  caveat
	alternate caveat
	patterns  []string // of alternateNames, that some record matches
	overlap   place    // of the first link of a graph whose segments overlap
}

// alternateNames are how UCSC, NCBI's analysis sets, Ensembl and the Genome
// Reference Consortium name the contigs that are other versions of a part of a
// chromosome. Most names lack the clue, which is quicker to test than the glob.
var alternateNames = []struct {
	clue string
	glob
}{
	{"_alt", newGlob("*_alt")},
	{"_fix", newGlob("*_fix")},
	{"_hap", newGlob("chr*_*_hap[0-9]")},
	{"HLA-", newGlob("HLA-*")},
	{"HSCHR", newGlob("*HSCHR*")},
	{"MMCHR", newGlob("*MMCHR*")},
	{"_PATCH", newGlob("*_PATCH")},
	{"ALT_CTG", newGlob("*ALT_CTG*")},
}

// referenceRecords is more records than a reference with such contigs has: GRCh38
// with its decoys has 3,366. Looking no further keeps a file of reads quick.
const referenceRecords = 20_000

// What a FASTA header's description says of such a contig, where its name is only
// an accession, and what assemblers and annotators write for a circular record.
var (
	alternateMarks = []string{"alternate locus group", "genomic patch of type", "FIX PATCH", "NOVEL PATCH", "rl:alt-scaffold"}
	circularMarks  = []string{"circular=true", "circular=True", "circular=yes", "circular=Y", "topology=circular", "Circular=yes"}
)

// marked reports whether text has one of the marks.
func marked(text []byte, marks []string) bool {
	return slices.ContainsFunc(marks, func(mark string) bool { return bytes.Contains(text, []byte(mark)) })
}

// noteRecord looks for caveats in the name and the description of the record just
// begun, whose header is at the given place.
func (p *parser) noteRecord(at place, description []byte, circular bool) {
	if p.excluded() {
		return
	}
	if circular || bytes.Contains(description, []byte("ircular")) && marked(description, circularMarks) {
		p.caveats.circular.add(at, p.name)
	}
	if p.records <= referenceRecords && (p.hasAlternateName() || marked(description, alternateMarks)) {
		p.caveats.alternate.add(at, p.name)
	}
}

func (p *parser) hasAlternateName() bool {
	name := p.name[len(p.prefix):]
	for i := range alternateNames {
		if a := &alternateNames[i]; bytes.Contains(name, []byte(a.clue)) && a.matches(string(name)) {
			if !slices.Contains(p.caveats.patterns, a.text) {
				p.caveats.patterns = append(p.caveats.patterns, a.text)
			}
			return true
		}
	}
	return false
}

func (l *loader) warnOfCaveats() {
	c := &l.caveats
	if c.circular.count > 0 {
		l.warnf("%s is circular, but is indexed as linear, so repeats across its origin are not seen", c.circular.subject())
	}
	if c.overlap.file != "" {
		l.warnf("%v: linked segments overlap, and as each is a record of its own, the overlaps count as repeats", c.overlap)
	}
	// With nothing but such contigs, there is no chromosome for them to copy.
	if c.alternate.count > 0 && c.alternate.count < l.records && l.packer.Alphabet() == index.DNA {
		l.warnf("%s looks like an alternate or patch contig, so the part of a chromosome that it copies is a repeat, and unmappable; "+
			"to leave such records out, use %v", c.alternate.subject(), option.With(option.Exclude, c.patterns...))
	}
}
