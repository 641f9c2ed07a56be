package crosscheck

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// uniqueKmers returns the check that one index with mismatches gives, for each
// k, the k-mers of a one-record genome that bowtie places only once.
func (l *lab) uniqueKmers(mismatches int, ks ...int) func(sample) string {
	return func(s sample) string {
		e, bases := strconv.Itoa(mismatches), s.records[0].bases
		l.lrindex("build", "-q", "-o", "kmers.lri", "--both-strands", "-e", e, "--min-length", strconv.Itoa(slices.Min(ks)), s.fasta)
		l.run("bowtie-build", "-q", s.fasta, "kmers")
		var details []string
		for _, k := range ks {
			var ours []int
			theirs := l.placedKmers(bases, k, "-v", e, "-m", "1", "-x", "kmers")
			for _, row := range l.table(l.lrindex("track", "kmers.lri", "--kind", "unique-kmer", "-k", strconv.Itoa(k)), 4) {
				for p, end := l.number(row[1]), l.number(row[2]); p < end; p++ {
					ours = append(ours, p)
				}
			}
			same(l, fmt.Sprintf("unique %d-mers", k), ours, theirs)
			details = append(details, fmt.Sprintf("%d of %d %d-mers", len(ours), len(bases)-k+1, k))
		}
		return "the same " + strings.Join(details, ", and ") + " are unique"
	}
}

// placedKmers returns the positions of the k-mers that bowtie, with some flags, places.
func (l *lab) placedKmers(bases string, k int, flags ...string) (positions []int) {
	var reads strings.Builder
	for p := 0; p+k <= len(bases); p++ {
		reads.WriteString(bases[p:p+k] + "\n")
	}
	// A raw read is named by its number, which is its position.
	flags = append(flags, "-r", "-p", "2", "--suppress", "2,3,4,5,6,7,8", l.save("kmers.txt", reads.String()))
	for name := range strings.FieldsSeq(l.run("bowtie", flags...)) {
		positions = append(positions, l.number(name))
	}
	slices.Sort(positions)
	return positions
}
