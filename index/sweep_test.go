package index

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func sweepAll(v *View, record, within Span, size int64, all bool) (runs []Run) {
	s := new(Sweep)
	s.Reset(record, within, size, all)
	for chunk := s.Next(v); len(chunk) > 0; chunk = s.Next(v) {
		runs = append(runs, chunk...)
	}
	return runs
}

// sweep asks for each interval in turn, and extends the run of each answer.
func (m model) sweep(within Span, size int64, all bool) (runs []Run) {
	var answers []Span
	for x, open := within.Start, 0; x+size <= within.End; x++ {
		if answers = m.allLongest(answers, Span{x, x + size}); len(answers) == 0 {
			answers = append(answers, Span{})
		} else if !all {
			answers = answers[:1]
		}
		for open < len(runs) && runs[open].Answer != answers[0] {
			open++
		}
		for i, answer := range answers {
			if open+i == len(runs) {
				runs = append(runs, Run{Start: x, Answer: answer})
			}
			runs[open+i].End = x + 1
		}
	}
	return runs
}

func TestSweepAgainstPlainArrays(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		eachModel(t, 60, func(t *testing.T, r *rand.Rand, m model) {
			v := m.view()
			for i := range 6 {
				within, size, all := m.randomWithin(r), randomSize(r), i%2 == 0
				got, want := sweepAll(v, m.record(), within, size, all), m.sweep(within, size, all)
				if !slices.Equal(got, want) {
					i := 0
					for i < min(len(got), len(want)) && got[i] == want[i] {
						i++
					}
					t.Errorf("sweep of %v, size %d, all %v: from run %d, got %v, want %v",
						within, size, all, i, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
				}
			}
		})
	})
}
