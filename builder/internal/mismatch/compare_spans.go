package mismatch

import (
	"context"
	"iter"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/builder/internal/spans"
	"github.com/lrindex/lrindex/index"
)

// A spanList is what one genome is known to share with the target.
type spanList struct {
	spans.List
	budget *mem.Budget
}

func newSpanList(budget *mem.Budget) *spanList {
	return &spanList{spans.List{List: pack.NewList[byte](budget)}, budget}
}

// free may be called again, and on nil.
func (l *spanList) free() {
	if l != nil {
		l.Free()
	}
}

// merge adds spans whose starts ascend, and drops all that lie inside another.
func (l *spanList) merge(ctx context.Context, found iter.Seq[index.Span]) (err error) {
	const spansPerPoll = 1 << 16
	merged, added := newSpanList(l.budget), 0
	defer merged.free()
	add := func(s index.Span) {
		if added++; err == nil && added%spansPerPoll == 0 {
			err = ctx.Err()
		}
		if err == nil && s.End > merged.Last.End {
			err = merged.Add(s)
		}
	}
	old := spans.Cursor{Rest: l.Items}
	more := old.Next()
	for s := range found {
		// Of two spans with one start, the longer must come first.
		for ; more && err == nil && (old.Start < s.Start || old.Start == s.Start && old.End > s.End); more = old.Next() {
			add(old.Span)
		}
		if add(s); err != nil {
			return err
		}
	}
	if added == 0 {
		return nil
	}
	for ; more && err == nil; more = old.Next() {
		add(old.Span)
	}
	*l, *merged = *merged, *l
	return err
}
