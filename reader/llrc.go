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
	if err := r.checkWithin(within); err != nil {
		return failed[Span](err)
	}
	return func(yield func(Span, error) bool) {
		s := scans.Get().(*index.Scan)
		s.Reset(r.index.view, r.span, r.global(within))
		yieldChunks(r.index, yield, s.Next)
		scans.Put(s)
	}
}

// L is the paper's array L: the index in the record's LLRc, counted from 0, of
// the first useful LLR that reaches position y, or -1 if none does. It takes
// constant time.
func (r *Record) L(y int64) (int64, error) { return r.rank(y, r.index.view.L) }

// R is the paper's array R: the index in the record's LLRc, counted from 0, of
// the last useful LLR that starts at or before position x, or -1 if none does.
// It takes constant time.
func (r *Record) R(x int64) (int64, error) { return r.rank(x, r.index.view.R) }

func (r *Record) rank(p int64, global func(p int64) int64) (int64, error) {
	if err := r.checkInterval(p, p+1); err != nil {
		return 0, err
	}
	return get(r.index, func() int64 {
		if i, entries := global(r.span.Start+p), r.entries(); entries.Start <= i && i < entries.End {
			return i - entries.Start
		}
		return -1
	})
}

// UsefulAt returns entry i of the record's LLRc, counted from 0, in
// logarithmic time.
func (r *Record) UsefulAt(i int64) (Span, error) {
	view := r.index.view
	var count int64
	llr, err := get(r.index, func() Span {
		entries := r.entries()
		if count = entries.Len(); i < 0 || i >= count {
			return Span{}
		}
		return view.Local(r.span, view.UsefulAt(entries.Start+i))
	})
	if err == nil && llr == (Span{}) {
		err = fmt.Errorf("%w: useful LLR %d of the %d in record %q", ErrOutOfRange, i, count, r.name)
	}
	return llr, err
}

// entries returns the record's part of the index's LLRc. It must run inside read.
func (r *Record) entries() Span {
	return Span{Start: r.index.view.L(r.span.Start), End: r.index.view.L(r.span.End)}
}
