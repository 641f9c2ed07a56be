package workload

import (
	"iter"

	"github.com/lrindex/lrindex/bench/internal/baseline"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// The names of the methods.
const (
	SweepName    = "lrindex, sweep"
	PlainName    = "plain arrays"
	LeftmostName = "İleri–Külekci–Xu"
	WalkName     = "Tian–Xu"
)

// A Pass answers, in order, the intervals of one size that start in starts.
type Pass func(starts index.Span, size int64) (Sum, error)

// A Method is one way to answer the paper's workload.
type Method struct {
	Name       string
	One, All   Pass // the leftmost answer, and all answers; All may be nil
	PointsOnly bool
}

// Sweep is the reader's sweep.
func Sweep(rec *reader.Record) Method {
	one := func(starts index.Span, size int64) (Sum, error) {
		return sumRuns(rec.Sweep(within(starts, size), size))
	}
	all := func(starts index.Span, size int64) (Sum, error) {
		return sumRuns(rec.SweepAll(within(starts, size), size))
	}
	return Method{Name: SweepName, One: one, All: all}
}

func within(starts index.Span, size int64) index.Span {
	return index.Span{Start: starts.Start, End: starts.End + size - 1}
}

func sumRuns(runs iter.Seq2[index.Run, error]) (sum Sum, err error) {
	for run, err := range runs {
		if err != nil {
			return 0, err
		}
		sum += runTerm(run)
	}
	return sum, nil
}

// A Record is one of package reader or of package scan.
type Record interface {
	Longest(start, end int64) (index.Span, error)
	AllLongest(dst []index.Span, start, end int64) ([]index.Span, error)
}

// Calls makes one call for each interval.
func Calls(name string, rec Record) Method {
	one := func(starts index.Span, size int64) (sum Sum, err error) {
		for x := starts.Start; x < starts.End; x++ {
			hit, err := rec.Longest(x, x+size)
			if err != nil {
				return 0, err
			}
			sum += term(x, hit)
		}
		return sum, nil
	}
	all := func(starts index.Span, size int64) (sum Sum, err error) {
		var hits []index.Span
		for x := starts.Start; x < starts.End && err == nil; x++ {
			hits, err = rec.AllLongest(hits[:0], x, x+size)
			sum += terms(x, hits)
		}
		return sum, err
	}
	return Method{Name: name, One: one, All: all}
}

// Plain is the paper's RMQ method on plain arrays.
func Plain(p *baseline.Plain) Method {
	one := func(starts index.Span, size int64) (sum Sum, err error) {
		for x := starts.Start; x < starts.End; x++ {
			sum += term(x, p.Longest(x, x+size))
		}
		return sum, nil
	}
	all := func(starts index.Span, size int64) (sum Sum, err error) {
		var hits []index.Span
		for x := starts.Start; x < starts.End; x++ {
			hits = p.AllLongest(hits[:0], x, x+size)
			sum += terms(x, hits)
		}
		return sum, nil
	}
	return Method{Name: PlainName, One: one, All: all}
}

// Leftmost looks answers up in the table of İleri, Külekci and Xu.
func Leftmost(table baseline.Leftmost) Method {
	one := func(starts index.Span, _ int64) (sum Sum, err error) {
		for x := starts.Start; x < starts.End; x++ {
			sum += term(x, table.Longest(x))
		}
		return sum, nil
	}
	return Method{Name: LeftmostName, One: one, PointsOnly: true}
}

// Walk is the walk of Tian and Xu.
func Walk(w baseline.Walk) Method {
	one := func(starts index.Span, _ int64) (sum Sum, err error) {
		for x := starts.Start; x < starts.End; x++ {
			sum += term(x, w.Longest(x))
		}
		return sum, nil
	}
	all := func(starts index.Span, _ int64) (sum Sum, err error) {
		var hits []index.Span
		for x := starts.Start; x < starts.End; x++ {
			hits = w.AllLongest(hits[:0], x)
			sum += terms(x, hits)
		}
		return sum, nil
	}
	return Method{Name: WalkName, One: one, All: all, PointsOnly: true}
}
