package workload

import (
	"fmt"
	"time"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/index"
)

// window is the number of consecutive intervals that Totals takes at a time.
const window = 1 << 14

// Sizes are the paper's interval sizes.
var Sizes = []int64{1, 5, 10, 15, 20}

// A Task is one of the paper's workloads: every interval of a size.
type Task struct {
	Size int64
	All  bool // whether all answers are wanted
}

// A Total is the time that a method needs for a Task.
type Total struct {
	Seconds   float64 // 0 if the method cannot do it
	Estimated bool    // from some of the intervals
}

// Totals times each method on a text of n positions, and fails if two disagree.
//
// The intervals are taken in windows, and the windows in one random order. A
// method that has run for limit stops, and its time is scaled up to the whole.
func (t Task) Totals(methods []Method, n int64, limit time.Duration) ([]Total, error) {
	intervals := n - t.Size + 1
	order := dataset.Random().Perm(int((intervals + window - 1) / window))
	var known []Sum // of the first windows in that order
	totals := make([]Total, len(methods))
	for m, method := range methods {
		pass := t.pass(method)
		if pass == nil {
			continue
		}
		start, done := time.Now(), int64(0)
		for i := 0; i < len(order) && (i == 0 || time.Since(start) < limit); i++ {
			first := int64(order[i]) * window
			starts := index.Span{Start: first, End: min(first+window, intervals)}
			sum, err := pass(starts, t.Size)
			if err != nil {
				return nil, err
			}
			if i == len(known) {
				known = append(known, sum)
			}
			if sum != known[i] {
				return nil, fmt.Errorf("%s disagrees with the methods before it on %+v in %v", method.Name, t, starts)
			}
			done += starts.Len()
		}
		totals[m] = Total{time.Since(start).Seconds() * float64(intervals) / float64(done), done < intervals}
	}
	return totals, nil
}

func (t Task) pass(m Method) Pass {
	switch {
	case m.PointsOnly && t.Size > 1:
		return nil
	case t.All:
		return m.All
	}
	return m.One
}
