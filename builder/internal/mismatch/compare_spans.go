package mismatch

import (
	"context"
	"encoding/binary"
	"iter"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

// A spanList is what one genome is known to share with the target: spans that
// ascend, none inside another. Each is two varints, which say how far its start
// and its end are from those before.
type spanList struct {
	budget  *mem.Budget
	encoded pack.List[byte]
	last    index.Span
}

func newSpanList(budget *mem.Budget) *spanList {
	return &spanList{budget: budget, encoded: pack.NewList[byte](budget)}
}

// free may be called again, and on nil.
func (l *spanList) free() {
	if l != nil {
		l.encoded.Free()
	}
}

// A spanCursor reads a list.
type spanCursor struct {
	index.Span
	rest []byte
}

// next moves to the next span, and reports whether there is one.
func (c *spanCursor) next() bool {
	if len(c.rest) == 0 {
		return false
	}
	toStart, n := binary.Uvarint(c.rest)
	toEnd, m := binary.Uvarint(c.rest[n:])
	c.Start, c.End, c.rest = c.Start+int64(toStart), c.End+int64(toEnd), c.rest[n+m:]
	return true
}

func (l *spanList) all(yield func(index.Span) bool) {
	for c := (spanCursor{rest: l.encoded.Items}); c.next() && yield(c.Span); {
	}
}

// merge adds spans whose starts ascend, and drops all that lie inside another.
func (l *spanList) merge(ctx context.Context, spans iter.Seq[index.Span]) (err error) {
	const spansPerPoll = 1 << 16
	merged, added := newSpanList(l.budget), 0
	defer merged.free()
	add := func(s index.Span) {
		if added++; err == nil && added%spansPerPoll == 0 {
			err = ctx.Err()
		}
		if err == nil && s.End > merged.last.End {
			err = merged.append(s)
		}
	}
	old := spanCursor{rest: l.encoded.Items}
	more := old.next()
	for s := range spans {
		// Of two spans with one start, the longer must come first.
		for ; more && err == nil && (old.Start < s.Start || old.Start == s.Start && old.End > s.End); more = old.next() {
			add(old.Span)
		}
		if add(s); err != nil {
			return err
		}
	}
	if added == 0 {
		return nil
	}
	for ; more && err == nil; more = old.next() {
		add(old.Span)
	}
	*l, *merged = *merged, *l
	return err
}

func (l *spanList) append(s index.Span) error {
	if err := l.encoded.Reserve(2 * binary.MaxVarintLen64); err != nil {
		return err
	}
	l.encoded.Items = binary.AppendUvarint(l.encoded.Items, uint64(s.Start-l.last.Start))
	l.encoded.Items = binary.AppendUvarint(l.encoded.Items, uint64(s.End-l.last.End))
	l.last = s
	return nil
}
