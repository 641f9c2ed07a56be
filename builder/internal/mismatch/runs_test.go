package mismatch

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/index"
)

func textOf(t *testing.T, record string) *text {
	return textOfCorpus(t, oracle.Corpus(index.DNA, false, record))
}

func textOfCorpus(t *testing.T, c *corpus.Corpus) *text {
	x := &text{Text: corpus.NewText(c), planes: make(planes, planeWords(c.Len)), kernels: tier.Best}
	err := x.planes.fill(t.Context(), c, 1)
	if err == nil {
		x.runs, err = findRuns(t.Context(), x, 64, 1)
	}
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// No result depends on the table of runs, so only this shows that it is filled.
func TestRunsOfAnyPeriodAreFoundAndJumped(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, period := range []int{1, 6, 171, 2000} {
		// Units begin and end with A, so a C on either side ends the run.
		unit := ("A" + randomBases(r, period))[:period-1] + "A"
		run := strings.Repeat(unit, 200_000/period)
		x := textOf(t, randomBases(r, 999)+"C"+run+"C"+randomBases(r, 1000))
		want := index.Span{Start: 1000, End: 1000 + int64(len(run))}
		i := slices.IndexFunc(x.runs, func(s scale) bool { return s.period >= int64(period) })
		if got := x.runs[i].spans; !slices.Equal(got, []index.Span{want}) {
			t.Errorf("period %d: got %v, want %v", period, got, want)
		}
		// A match that is read and not jumped would stop at this word.
		x.planes[190_000/64*2] ^= 1
		shift := int64(period)
		if got := x.match(want.Start, want.Start+shift, x.Len-want.Start-shift); got != want.Len()-shift {
			t.Errorf("period %d: the match is %d long, want %d", period, got, want.Len()-shift)
		}
	}
}
