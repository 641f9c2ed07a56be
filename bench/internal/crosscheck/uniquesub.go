package crosscheck

import (
	"fmt"
	"slices"
)

// A value is a track's value at one position.
type value struct {
	record           string
	position, length int
}

// uniquesub compares the min-unique track with GenomeTools' minimum unique
// prefixes. For both strands, GenomeTools indexes the reverse complements too.
func (l *lab) uniquesub(s sample) string {
	indexed := slices.Clone(s.records)
	if s.bothStrands {
		for _, r := range s.records {
			indexed = append(indexed, record{r.name + "-reverse", reverseComplement(r.bases)})
		}
	}
	l.run("gt", "suffixerator", "-db", l.save("gt.fa", fasta(indexed)), "-indexname", "gt", "-dna", "-suf", "-tis", "-ssp")
	var ours, theirs []value
	var name string
	for _, row := range l.table(l.run("gt", "uniquesub", "-esa", "gt", "-query", s.fasta, "-output", "querypos", "-min", "1"), 2) {
		if row[0] == "unit" {
			name = s.records[l.number(row[1])].name
		} else {
			theirs = append(theirs, value{name, l.number(row[0]), l.number(row[1])})
		}
	}
	for _, row := range l.table(l.lrindex("track", s.index, "--kind", "min-unique"), 4) {
		for p := l.number(row[1]); p < l.number(row[2]); p++ {
			ours = append(ours, value{row[0], p, l.number(row[3])})
		}
	}
	same(l, "lengths", ours, theirs)
	return fmt.Sprintf("the same length at the same %d positions", len(ours))
}
