package mismatch

import (
	"context"
	"math/bits"
	"sort"

	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// runs lists the long tandem runs of a text, at scales of ever longer period.
// Without it, following every suffix of a run to its end would be quadratic.
// A run that it lacks costs time, and changes no result.
type runs []scale

// A scale is the runs that have a period of at most its own, and that are at
// least runPeriods times that long. They ascend, and know nothing of breaks.
type scale struct {
	period int64
	spans  []index.Span
}

const (
	runPeriods  = 32
	scaleFactor = 4
)

func findRuns(ctx context.Context, t *text, leastPeriod int64, threads int) (runs, error) {
	var all runs
	for period := leastPeriod; runPeriods*period <= t.Len; period *= scaleFactor {
		all = append(all, scale{period: period})
	}
	err := parallel.For(ctx, threads, int64(len(all)), 1, func(_ int, i, _ int64) error {
		return all[i].fill(ctx, t)
	})
	return all, err
}

// fill tests the text at samples so close together that no run fits between.
func (s *scale) fill(ctx context.Context, t *text) error {
	const samplesPerPoll = 1 << 12
	stride := runPeriods * s.period
	for p, samples := int64(0), 0; p+3*s.period <= t.Len; p, samples = p+stride, samples+1 {
		if samples%samplesPerPoll == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		period := t.periodAt(p, s.period)
		if period == 0 {
			continue
		}
		run := index.Span{Start: p, End: p + period + t.agree(p, p+period, t.Len-p-period)}
		for run.Start > 0 && t.planes.base(run.Start-1) == t.planes.base(run.Start-1+period) {
			run.Start--
		}
		if run.Len() >= stride {
			s.spans = append(s.spans, run)
			p = run.End - stride
		}
	}
	return nil
}

// periodAt returns a shift of at most most that leaves 2*most bases from p as
// they are, or 0. It gives up where many shifts come close.
func (t *text) periodAt(p, most int64) int64 {
	const screened = 24 // columns, for 64 shifts at a time
	first, work := t.planes.at(p), 64*most
	for shift := int64(1); shift <= most && work > 0; shift += 64 {
		shifts := lowBits(most - shift + 1)
		for column := int64(0); column < min(screened, most) && shifts != 0; column++ {
			base := window{-(first.high >> column & 1), -(first.low >> column & 1)}
			shifts &^= t.planes.at(p + shift + column).differences(base)
		}
		for ; shifts != 0 && work > 0; shifts &= shifts - 1 {
			period := shift + int64(bits.TrailingZeros64(shifts))
			n := t.agree(p, p+period, 2*most)
			if n == 2*most {
				return period
			}
			work -= n
		}
	}
	return 0
}

// rest returns how far from p a run goes on that holds two periods from p, or 0.
func (s *scale) rest(p int64) int64 {
	after := sort.Search(len(s.spans), func(i int) bool { return s.spans[i].Start > p })
	if after == 0 || s.spans[after-1].End < p+2*s.period {
		return 0
	}
	return s.spans[after-1].End - p
}
