package workload

import (
	"strings"
	"testing"
	"time"

	"github.com/lrindex/lrindex/index"
)

func TestARunSumsAsItsIntervalsDo(t *testing.T) {
	answer := index.Span{Start: 6, End: 13}
	want := term(7, answer) + term(8, answer) + term(9, answer)
	if got := runTerm(index.Run{Start: 7, End: 10, Answer: answer}); got != want || got == 0 {
		t.Errorf("got %d, want %d", got, want)
	}
}

// counting is a method that counts its intervals, and errs on the one at wrong.
func counting(name string, count *int64, wrong int64) Method {
	return Method{Name: name, One: func(starts index.Span, _ int64) (Sum, error) {
		*count += starts.Len()
		if starts.Start <= wrong && wrong < starts.End {
			return 1, nil
		}
		return 0, nil
	}}
}

func TestTotals(t *testing.T) {
	const n = 3*window + 100
	var count int64
	right, task := counting("right", &count, -1), Task{Size: 5}
	totals, err := task.Totals([]Method{right, {PointsOnly: true, One: right.One}}, n, time.Hour)
	if err != nil || count != n-4 || totals[0].Estimated || totals[1] != (Total{}) {
		t.Errorf("answered %d of %d intervals, with totals %v and error %v", count, n-4, totals, err)
	}
	if totals, err := task.Totals([]Method{right}, n, 0); err != nil || !totals[0].Estimated {
		t.Errorf("with no time: got %v, error %v; want an estimate", totals, err)
	}
	_, err = task.Totals([]Method{right, counting("careless", &count, n-5)}, n, time.Hour)
	if err == nil || !strings.Contains(err.Error(), "careless disagrees") {
		t.Errorf("one wrong answer gave %v", err)
	}
}
