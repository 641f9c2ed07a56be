package reader

import (
	"fmt"
	"iter"
	"sync"

	"github.com/lrindex/lrindex/index"
)

// A Run gives one Answer to the intervals of a sweep that start from Start up
// to, but not including, End. Answer is the zero Span where no repeat covers
// them.
type Run = index.Run

var sweeps = sync.Pool{New: func() any { return new(index.Sweep) }}

// Sweep answers every interval of a size that lies inside within, as
// [Record.Longest] would but far faster. It yields maximal runs of equal
// answers, each beginning where the last one ended, in constant memory.
func (r *Record) Sweep(within Span, size int64) iter.Seq2[Run, error] {
	return items(func() cursor[Run] { return r.sweep(within, size, false) })
}

// SweepAll is like [Record.Sweep] for all answers. Each repeat has one run, of
// all the intervals that it is a longest repeat of, so the runs of tied answers
// overlap. They come in ascending order of their answers, and neither their
// starts nor their ends ever decrease.
func (r *Record) SweepAll(within Span, size int64) iter.Seq2[Run, error] {
	return items(func() cursor[Run] { return r.sweep(within, size, true) })
}

func (r *Record) sweep(within Span, size int64, all bool) cursor[Run] {
	err := r.checkWithin(within)
	if size < 1 {
		err = fmt.Errorf("%w: an interval of size %d is empty", ErrOutOfRange, size)
	}
	if err != nil {
		return cursor[Run]{err: err}
	}
	s := sweeps.Get().(*index.Sweep)
	s.Reset(r.span, r.global(within), size, all)
	return cursor[Run]{index: r.index, source: s, pool: &sweeps}
}
