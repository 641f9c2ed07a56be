package quorum

import (
	"context"
	"errors"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/builder/internal/spans"
	"github.com/lrindex/lrindex/index"
)

// lists holds closed lists of shared spans end to end, as a part file does.
type lists struct {
	data spans.List
	ends pack.List[int64] // in data, of each closed list
}

func newLists(budget *mem.Budget) lists {
	return lists{data: spans.List{List: pack.NewList[byte](budget)}, ends: pack.NewList[int64](budget)}
}

func (l *lists) free() {
	l.data.Free()
	l.ends.Free()
}

func (l *lists) count() int { return len(l.ends.Items) }

// size returns the bytes that the lists take, and that a sweep of them does.
func (l *lists) size() int64 { return int64(len(l.data.Items)) + sweepMemory*int64(l.count()) }

// end closes the open list.
func (l *lists) end() error {
	l.data.Last = index.Span{}
	if err := l.data.Append(0); err != nil {
		return err
	}
	return l.ends.Append(int64(len(l.data.Items)))
}

// Encoded returns the lists that a part file must hold, which are valid until the
// Tally is next used.
func (t *Tally) Encoded(ctx context.Context) ([]byte, error) {
	err := t.fold(ctx)
	return t.lists.data.Items, err
}

// ErrEncoding is for bytes that Encoded did not give.
var ErrEncoding = errors.New("not lists of shared spans")

// AddEncoded takes the lists of another Tally, whose spans must end before limit.
func (t *Tally) AddEncoded(ctx context.Context, data []byte, limit int64) error {
	for len(data) > 0 {
		c := spans.Cursor{Rest: data}
		_, err := t.Add(ctx, func(yield func(index.Span) bool) {
			for before := int64(-1); c.Next(); before = c.Start {
				if c.Start <= before || c.Len() < t.minLength || c.End >= limit {
					c.Rest = nil
				}
				if c.Rest == nil || !yield(c.Span) {
					return
				}
			}
		})
		if err != nil {
			return err
		}
		if data = c.Rest; data == nil {
			return ErrEncoding
		}
	}
	return ctx.Err()
}
