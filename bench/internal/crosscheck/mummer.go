package crosscheck

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/index"
)

var minLength = strconv.Itoa(index.MinCopyLength)

type span struct{ start, end int }

// A copyOf is where else a span's sequence starts.
type copyOf struct {
	start   int
	reverse bool
}

// A repeat is a row of lrindex repeats --copies.
type repeat struct {
	span
	count int
	other copyOf
}

// repeatMatch compares the useful LLRs and their copies with what follows from
// MUMmer's maximal pairs.
func (l *lab) repeatMatch(s sample) string {
	args := []string{"-n", minLength, s.fasta}
	if !s.bothStrands {
		args = append([]string{"-f"}, args...)
	}
	_, listing, _ := strings.Cut(l.run("repeat-match", args...), "Length\n")
	pairs := l.table(listing, 3)
	var ours []repeat
	for _, row := range l.table(l.lrindex("repeats", s.index, "--min-length", minLength, "--copies"), 8) {
		ours = append(ours, repeat{span{l.number(row[1]), l.number(row[2])}, l.number(row[4]), copyOf{l.number(row[6]), row[7] == "-"}})
	}
	same(l, "repeats", ours, usefulOf(l.partners(pairs)))
	return fmt.Sprintf("%d maximal pairs give the same %d repeats of %s or more, counts and other copies", len(pairs), len(ours), minLength)
}

// partners lists what each span is paired with. repeat-match counts from 1, and
// gives a reverse match by its highest position and an r.
func (l *lab) partners(pairs [][]string) map[span][]copyOf {
	partners := map[span][]copyOf{}
	for _, row := range pairs {
		second, reverse := strings.CutSuffix(row[1], "r")
		a, b, length := l.number(row[0])-1, l.number(second)-1, l.number(row[2])
		if reverse {
			b -= length - 1
		}
		for _, pair := range [][2]int{{a, b}, {b, a}} {
			s, other := span{pair[0], pair[0] + length}, copyOf{pair[1], reverse}
			if !slices.Contains(partners[s], other) {
				partners[s] = append(partners[s], other)
			}
		}
	}
	return partners
}

// usefulOf returns the paired spans that lie inside no other, which are the
// useful LLRs. Such a span cannot be extended, so it makes a maximal pair with
// each of its copies.
func usefulOf(partners map[span][]copyOf) (useful []repeat) {
	spans := slices.SortedFunc(maps.Keys(partners), func(a, b span) int { return cmp.Or(a.start-b.start, b.end-a.end) })
	reached := 0
	for _, s := range spans {
		if s.end > reached {
			useful, reached = append(useful, repeat{s, 1 + len(partners[s]), slices.MinFunc(partners[s], byPreference)}), s.end
		}
	}
	return useful
}

// byPreference puts first the copy that lrindex reports: the first forward one,
// or else the last reverse one.
func byPreference(a, b copyOf) int {
	switch {
	case a.reverse && b.reverse:
		return b.start - a.start
	case a.reverse:
		return 1
	case b.reverse:
		return -1
	}
	return a.start - b.start
}
