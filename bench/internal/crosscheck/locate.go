package crosscheck

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// sites returns the rows that locate writes, with spaces for tabs, sorted as text.
func (l *lab) sites(s sample, patterns string, flags ...string) (sites []string) {
	for _, row := range l.table(l.lrindex(append([]string{"locate", s.index, "-P", patterns}, flags...)...), 6) {
		sites = append(sites, strings.Join(row, " "))
	}
	slices.Sort(sites)
	return sites
}

// samplePatterns returns parts of the records, from either strand, as change
// leaves them. With acrossEnds, half of them cross a record's end.
func samplePatterns(s sample, count int, acrossEnds bool, change func(r *rand.Rand, bases []byte)) (patterns []record) {
	r := rand.New(rand.NewPCG(1, 14))
	for len(patterns) < count {
		from, length := s.records[r.IntN(len(s.records))].bases, 16+r.IntN(20)
		start := r.IntN(len(from) - length)
		if acrossEnds && len(patterns)%2 == 0 {
			start = len(from) - 1 - r.IntN(length-1)
		}
		part := from[start:min(start+length, len(from))] + from[:max(start+length-len(from), 0)]
		if strings.Contains(part, "N") {
			continue
		}
		if r.IntN(2) == 0 {
			part = reverseComplement(part)
		}
		bases := []byte(part)
		change(r, bases)
		patterns = append(patterns, record{fmt.Sprint("p", len(patterns)), string(bases)})
	}
	return patterns
}

func mutate(r *rand.Rand, bases []byte) {
	for range r.IntN(4) {
		bases[r.IntN(len(bases))] = "ACGT"[r.IntN(4)]
	}
}

// degenerate puts IUPAC codes in place of some bases that they match.
func degenerate(r *rand.Rand, bases []byte) {
	codes := map[byte]string{'A': "RWMDHVN", 'C': "YSMBHVN", 'G': "RSKBDVN", 'T': "YWKBDHN"}
	for _, i := range r.Perm(len(bases))[:1+r.IntN(len(bases)/2)] {
		bases[i] = codes[bases[i]][r.IntN(7)]
	}
}

// bowtie compares the sites of a few patterns, which locate scans for, and of
// many, for which it makes tables of seeds.
func (l *lab) bowtie(s sample) string {
	patterns := samplePatterns(s, 2000, false, mutate)
	l.run("bowtie-build", "-q", s.fasta, "bowtie")
	var counts []string
	for mismatches := range 4 {
		e, total := strconv.Itoa(mismatches), 0
		for _, some := range [][]record{patterns[:6], patterns} {
			file := l.save("patterns.fa", fasta(some))
			var theirs []string
			// The columns are the read, strand, record, start, letters, qualities,
			// a count and, unless there are none, the mismatches.
			for _, row := range l.table(l.run("bowtie", "-a", "-v", e, "-f", "-x", "bowtie", file), 7) {
				start, differences := l.number(row[3]), strings.Count(strings.Join(row[7:], ""), ">")
				theirs = append(theirs, fmt.Sprintf("%s %d %d %s %d %s", row[2], start, start+len(row[4]), row[0], differences, row[1]))
			}
			slices.Sort(theirs)
			same(l, "sites within "+e, l.sites(s, file, "-e", e), theirs)
			total = len(theirs)
		}
		counts = append(counts, strconv.Itoa(total))
	}
	return fmt.Sprintf("%d patterns have the same %s sites within 0 to 3 mismatches", len(patterns), strings.Join(counts, ", "))
}

// seqkit takes degenerate letters or mismatches, but not both at once.
func (l *lab) seqkit(s sample) string {
	s = l.prepare("circles", false, s.records[1:41]...) // seqkit is slow
	lengths := map[string]int{}
	for _, r := range s.records {
		lengths[r.name] = len(r.bases)
	}
	var counts []string
	for _, c := range []struct {
		what         string
		change       func(*rand.Rand, []byte)
		ours, theirs []string
	}{
		{"degenerate", degenerate, nil, []string{"-d"}},
		{"degenerate and circular", degenerate, []string{"--circular"}, []string{"-d", "--circular"}},
		{"circular within 2", mutate, []string{"--circular", "-e", "2"}, []string{"--circular", "-m", "2"}},
	} {
		file := l.save("patterns.fa", fasta(samplePatterns(s, 60, true, c.change)))
		var ours, theirs []string
		for _, site := range l.sites(s, file, append(c.ours, "--sequence")...) {
			ours = append(ours, strings.Join(slices.Delete(strings.Fields(site), 4, 5), " ")) // seqkit counts no mismatches
		}
		// Under a header, the columns are the record, the pattern's name and letters,
		// the strand, the 1-based start, the end and the site's letters.
		_, rows, _ := strings.Cut(l.run("seqkit", append([]string{"locate", "-f", file, s.fasta}, c.theirs...)...), "\n")
		for _, row := range l.table(rows, 7) {
			start, end := l.number(row[4])-1, l.number(row[5])
			if start < 0 { // as it gives a reverse site across the origin, with mismatches
				start, end = start+lengths[row[0]], end+lengths[row[0]]
			}
			if !strings.Contains(row[6], "N") { // to seqkit, a gap is a mismatch
				theirs = append(theirs, fmt.Sprintf("%s %d %d %s %s %s", row[0], start, end, row[1], row[3], row[6]))
			}
		}
		slices.Sort(ours)
		slices.Sort(theirs)
		same(l, c.what+" sites", ours, theirs)
		counts = append(counts, fmt.Sprint(len(ours), " ", c.what))
	}
	return "the same sites and letters: " + strings.Join(counts, ", ")
}
