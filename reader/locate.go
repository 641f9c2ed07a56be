package reader

import (
	"context"
	"iter"
	"runtime"
	"sync"

	"github.com/lrindex/lrindex/index"
)

// Locate yields every occurrence of the sequence from start up to end, its own
// included, on the strands indexed. They come in order of record and start; a
// sequence that is its own reverse complement occurs twice at each place,
// forward first. A sequence that holds a break occurs nowhere.
//
// If the sequence is unique this takes constant time. Otherwise it scans all the
// records on GOMAXPROCS threads, in linear time and in memory that does not
// depend on the number of occurrences. A lean index gives [ErrLeftOut].
func (r *Record) Locate(ctx context.Context, start, end int64) iter.Seq2[Occurrence, error] {
	return func(yield func(Occurrence, error) bool) {
		if err := r.locate(ctx, Span{Start: start, End: end}, yield); err != nil {
			yield(Occurrence{}, err)
		}
	}
}

func (r *Record) locate(ctx context.Context, s Span, yield func(Occurrence, error) bool) error {
	if err := r.index.needFull("the sequence"); err != nil {
		return err
	}
	if err := r.checkInterval(s.Start, s.End); err != nil {
		return err
	}
	var search *index.Search
	var unique bool
	err := r.index.read(func(v *index.View) {
		own := r.global(s)
		unique = v.ShortestUnique(own) == own
		if v.Longest(own).Len() > 0 {
			search = v.NewSearch(own)
		}
	})
	switch {
	case err != nil:
		return err
	case search != nil:
		return r.yieldMatches(r.index.findAll(ctx, search), s.Len(), yield)
	case ctx.Err() != nil:
		return ctx.Err()
	case unique:
		yield(Occurrence{Record: r, Span: s}, nil)
	}
	return nil
}

func (r *Record) yieldMatches(chunks iter.Seq2[*index.Matches, error], length int64, yield func(Occurrence, error) bool) error {
	for matches, err := range chunks {
		if err != nil {
			return err
		}
		for start, reverse := range matches.All() {
			if start < r.span.Start || start+length > r.span.End {
				s := Span{Start: start, End: start + length}
				if r, err = get(r.index, func(v *index.View) *Record { return r.index.record(v, v.RecordOf(s)) }); err != nil {
					return err
				}
			}
			start -= r.span.Start
			if !yield(Occurrence{r, Span{Start: start, End: start + length}, reverse}, nil) {
				return nil
			}
		}
	}
	return nil
}

// findAll yields the matches of each chunk in order, while the next few chunks
// are searched. No goroutine outlives it.
func (ix *Index) findAll(ctx context.Context, search *index.Search) iter.Seq2[*index.Matches, error] {
	type slot struct {
		matches index.Matches
		err     error
		busy    sync.WaitGroup
	}
	return func(yield func(*index.Matches, error) bool) {
		slots := make([]slot, min(2*int64(runtime.GOMAXPROCS(0)), search.Chunks()))
		begin := func(s *slot, chunk int64) {
			s.busy.Go(func() { s.err = ix.read(func(v *index.View) { search.Find(v, &s.matches, chunk) }) })
		}
		for i := range slots {
			begin(&slots[i], int64(i))
			defer slots[i].busy.Wait()
		}
		for chunk := range search.Chunks() {
			s := &slots[chunk%int64(len(slots))]
			if s.busy.Wait(); s.err == nil {
				s.err = ctx.Err()
			}
			if !yield(&s.matches, s.err) || s.err != nil {
				return
			}
			if later := chunk + int64(len(slots)); later < search.Chunks() {
				begin(s, later)
			}
		}
	}
}
