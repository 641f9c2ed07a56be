package crosscheck

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/index"
)

// bedtools has bedtools read each kind of BED that lrindex writes.
func (l *lab) bedtools(s sample) string {
	repeats := l.lrindex("repeats", s.index, "--min-length", minLength)
	var covered strings.Builder
	for _, row := range l.table(l.lrindex("track", s.index, "--kind", "longest"), 4) {
		if l.number(row[3]) >= index.MinCopyLength {
			fmt.Fprintln(&covered, strings.Join(row, "\t"))
		}
	}
	merge := func(bed string) []string {
		return slices.Collect(strings.Lines(l.run("bedtools", "merge", "-i", l.save("merge.bed", bed))))
	}
	mask := merge(repeats)
	same(l, "merged repeats and merged track", mask, merge(covered.String()))

	answers := l.lrindex("query", s.index, "-R", l.save("repeats.bed", repeats), "--format", "bed")
	same(l, "merged repeats and merged queries", mask, merge(answers))

	region := fmt.Sprintf("%s:101-108", s.records[0].name)
	hits := l.save("hits.bed", l.lrindex("locate", s.index, region))
	found := sequences(l.run("bedtools", "getfasta", "-s", "-fi", s.fasta, "-bed", hits))
	same(l, "located sequences", slices.Repeat([]string{s.records[0].bases[100:108]}, len(found)), found)
	return fmt.Sprintf("%d repeats merge to the %d spans of the longest track; getfasta gives one sequence for %d located spans",
		strings.Count(repeats, "\n"), len(mask), len(found))
}

// faidx compares the sequence of reported spans with samtools'.
func (l *lab) faidx(s sample) string {
	var points strings.Builder
	for _, r := range s.records {
		for p := 1; p <= len(r.bases); p += 101 {
			fmt.Fprintf(&points, "%s:%d\n", r.name, p)
		}
	}
	var answers, copies, inverted spelled
	for _, command := range []string{"query", "unique"} {
		for _, row := range l.table(l.lrindex(command, s.index, "-R", l.save("points.txt", points.String()), "--all", "--sequence"), 7) {
			if row[3] != "." {
				answers.add(row[0], l.number(row[3]), row[6])
			}
		}
	}
	for _, row := range l.table(l.lrindex("repeats", s.index, "--min-length", minLength, "--sequence", "--copies"), 9) {
		if row[8] == "-" {
			inverted.add(row[6], l.number(row[7])+1, row[4])
		} else {
			copies.add(row[6], l.number(row[7])+1, row[4])
		}
	}
	l.compareSpelling(s, "answers", &answers)
	l.compareSpelling(s, "direct copies", &copies)
	l.compareSpelling(s, "inverted copies", &inverted, "--reverse-complement")
	return fmt.Sprintf("the same sequence for %d answers of query and unique, %d direct copies and %d inverted ones",
		len(answers.sequences), len(copies.sequences), len(inverted.sequences))
}

// spelled is regions, one a line, and what lrindex says that they spell.
type spelled struct {
	regions   strings.Builder
	sequences []string
}

func (s *spelled) add(name string, first int, sequence string) {
	fmt.Fprintf(&s.regions, "%s:%d-%d\n", name, first, first+len(sequence)-1)
	s.sequences = append(s.sequences, sequence)
}

func (l *lab) compareSpelling(s sample, what string, ours *spelled, flags ...string) {
	args := append([]string{"faidx", s.fasta, "-r", l.save("regions.txt", ours.regions.String())}, flags...)
	same(l, what, ours.sequences, sequences(l.run("samtools", args...)))
}
