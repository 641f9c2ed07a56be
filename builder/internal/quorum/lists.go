package quorum

import (
	"context"
	"encoding/binary"
	"errors"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

// lists holds lists of shared spans end to end, as a part file does. A span is two
// varints: how far its end and its start are from those of the span before. Ends
// ascend strictly, so a first number of 0 can close a list.
type lists struct {
	data pack.List[byte]
	ends pack.List[int64] // in data, of each closed list
	last index.Span       // of the open list
}

func newLists(budget *mem.Budget) lists {
	return lists{data: pack.NewList[byte](budget), ends: pack.NewList[int64](budget)}
}

func (l *lists) free() {
	l.data.Free()
	l.ends.Free()
}

func (l *lists) count() int { return len(l.ends.Items) }

// size returns the bytes that the lists take, and that a sweep of them does.
func (l *lists) size() int64 { return int64(len(l.data.Items)) + sweepMemory*int64(l.count()) }

// add appends a span to the open list.
func (l *lists) add(s index.Span) error {
	if err := l.data.Reserve(2 * binary.MaxVarintLen64); err != nil {
		return err
	}
	l.data.Items = binary.AppendUvarint(l.data.Items, uint64(s.End-l.last.End))
	l.data.Items = binary.AppendUvarint(l.data.Items, uint64(s.Start-l.last.Start))
	l.last = s
	return nil
}

// end closes the open list.
func (l *lists) end() error {
	l.last = index.Span{}
	if err := l.data.Append(0); err != nil {
		return err
	}
	return l.ends.Append(int64(len(l.data.Items)))
}

// A cursor reads a list.
type cursor struct {
	index.Span
	rest []byte
}

// next moves to the next span, or past the list's end, and reports which. Bytes
// that are no list leave rest nil.
func (c *cursor) next() bool {
	toEnd := c.number()
	if toEnd == 0 {
		return false
	}
	c.End += toEnd
	c.Start += c.number()
	return c.rest != nil
}

func (c *cursor) number() int64 {
	value, size := binary.Uvarint(c.rest)
	if size <= 0 || value > index.MaxPositions {
		c.rest = nil
		return 0
	}
	c.rest = c.rest[size:]
	return int64(value)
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
		c := cursor{rest: data}
		_, err := t.Add(ctx, func(yield func(index.Span) bool) {
			for before := int64(-1); c.next(); before = c.Start {
				if c.Start <= before || c.Len() < t.minLength || c.End >= limit {
					c.rest = nil
				}
				if c.rest == nil || !yield(c.Span) {
					return
				}
			}
		})
		if err != nil {
			return err
		}
		if data = c.rest; data == nil {
			return ErrEncoding
		}
	}
	return ctx.Err()
}
