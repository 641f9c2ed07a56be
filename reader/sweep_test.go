package reader_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/reader"
)

// answersAt returns the answers of the runs that hold x.
func answersAt(runs []reader.Run, x int64) (answers []reader.Span) {
	for _, run := range runs {
		if run.Start <= x && x < run.End {
			answers = append(answers, run.Answer)
		}
	}
	return answers
}

func (g *genome) checkSweeps(t *testing.T, r *rand.Rand) {
	for i, rec := range g.records {
		llrs := g.llrLengths(g.letters[i])
		for _, size := range []int64{1, 1 + r.Int64N(20), 1 + r.Int64N(100)} {
			within := reader.Span{End: rec.Len()}
			if rec.Len() > 0 && r.IntN(2) == 0 {
				within = randomPart(r, rec)
			}
			one, all := collected(t, rec.Sweep(within, size)), collected(t, rec.SweepAll(within, size))
			for x := int64(-1); x <= rec.Len(); x++ {
				var want []reader.Span
				if within.Start <= x && x+size <= within.End {
					if want = allLongest(llrs, reader.Span{Start: x, End: x + size}); want == nil {
						want = []reader.Span{{}}
					}
				}
				if !slices.Equal(answersAt(all, x), want) || !slices.Equal(answersAt(one, x), want[:min(1, len(want))]) {
					t.Errorf("record %d, %v, size %d, at %d: got %v and %v, want %v",
						i, within, size, x, answersAt(one, x), answersAt(all, x), want)
				}
			}
		}
	}
}

func TestSweepAgainstBruteForce(t *testing.T) {
	eachGenome(t, 100, true, func(r *rand.Rand, g *genome) { g.checkSweeps(t, r) })
}
