// Package spans keeps spans in a few bytes each. They ascend, and none lies inside
// another. Each is two varints: how far its end and its start are from those of the
// span before. Ends ascend strictly, so a first number of 0 can close a list.
package spans

import (
	"encoding/binary"
	"iter"

	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

// Append appends a span that follows last.
func Append(list []byte, last, s index.Span) []byte {
	return binary.AppendUvarint(binary.AppendUvarint(list, uint64(s.End-last.End)), uint64(s.Start-last.Start))
}

// A List is a list whose memory is charged to a budget.
type List struct {
	pack.List[byte]
	Last index.Span
}

// Add appends a span.
func (l *List) Add(s index.Span) error {
	if err := l.Reserve(2 * binary.MaxVarintLen64); err != nil {
		return err
	}
	l.Items, l.Last = Append(l.Items, l.Last, s), s
	return nil
}

// All yields the spans of a list.
func All(list []byte) iter.Seq[index.Span] {
	return func(yield func(index.Span) bool) {
		for c := (Cursor{Rest: list}); c.Next() && yield(c.Span); {
		}
	}
}

// A Cursor reads a list.
type Cursor struct {
	index.Span
	Rest []byte
}

// Next moves to the next span, or past the list's end, and reports which. Bytes
// that are no closed list leave Rest nil.
func (c *Cursor) Next() bool {
	if r := c.Rest; len(r) > 2 && r[0]-1 < 0x7f && r[1] < 0x80 { // as most are
		c.End, c.Start, c.Rest = c.End+int64(r[0]), c.Start+int64(r[1]), r[2:]
		return true
	}
	toEnd := c.number()
	if toEnd == 0 {
		return false
	}
	c.End += toEnd
	c.Start += c.number()
	return c.Rest != nil
}

func (c *Cursor) number() int64 {
	value, size := binary.Uvarint(c.Rest)
	if size <= 0 || value > index.MaxPositions {
		c.Rest = nil
		return 0
	}
	c.Rest = c.Rest[size:]
	return int64(value)
}
