package reader

import (
	"fmt"
	"iter"
	"sync"

	"github.com/lrindex/lrindex/index"
)

var scans = sync.Pool{New: func() any { return new(index.Scan) }}

// LLRc yields the useful LLRs that overlap within, whole and in ascending
// order, in constant memory.
func (r *Record) LLRc(within Span) iter.Seq2[Span, error] {
	return items(func() cursor[Span] { return r.scan(within) })
}

func (r *Record) scan(within Span) cursor[Span] {
	if err := r.checkWithin(within); err != nil {
		return cursor[Span]{err: err}
	}
	s := scans.Get().(*index.Scan)
	s.Reset(r.span, r.global(within))
	return cursor[Span]{index: r.index, source: s, pool: &scans}
}

// L is the paper's array L: the index in the record's LLRc, counted from 0, of
// the first useful LLR that reaches position y, or -1 if none does. It takes
// constant time.
func (r *Record) L(y int64) (int64, error) { return r.rank(y, (*index.View).L) }

// R is the paper's array R: the index in the record's LLRc, counted from 0, of
// the last useful LLR that starts at or before position x, or -1 if none does.
// It takes constant time.
func (r *Record) R(x int64) (int64, error) { return r.rank(x, (*index.View).R) }

func (r *Record) rank(p int64, global func(*index.View, int64) int64) (int64, error) {
	if err := r.checkInterval(p, p+1); err != nil {
		return 0, err
	}
	return get(r.index, func(v *index.View) int64 {
		if i, entries := global(v, r.span.Start+p), r.entries(v); entries.Start <= i && i < entries.End {
			return i - entries.Start
		}
		return -1
	})
}

// UsefulAt returns entry i of the record's LLRc, counted from 0, in
// logarithmic time.
func (r *Record) UsefulAt(i int64) (Span, error) {
	var count int64
	llr, err := get(r.index, func(v *index.View) Span {
		entries := r.entries(v)
		if count = entries.Len(); i < 0 || i >= count {
			return Span{}
		}
		return v.Local(r.span, v.UsefulAt(entries.Start+i))
	})
	if err == nil && llr == (Span{}) {
		err = fmt.Errorf("%w: useful LLR %d of the %d in record %q", ErrOutOfRange, i, count, r.name)
	}
	return llr, err
}

// entries returns the record's part of the index's LLRc.
func (r *Record) entries(v *index.View) Span {
	return Span{Start: v.L(r.span.Start), End: v.L(r.span.End)}
}
