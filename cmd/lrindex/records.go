package main

import (
	"errors"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/reader"
)

// A record is what the records of an index and those of a scan have in common.
type record interface {
	Name() string
	Len() int64
	Sequence(dst []byte, start, end int64) ([]byte, error)
}

// A catalog finds the records of an index or a scan. It is a region.Catalog.
type catalog[R record] struct {
	count  int
	lookup func(name []byte) (number int, ok bool, err error)
	at     func(number int) (R, error)
}

func catalogOf(ix *reader.Index) catalog[*reader.Record] {
	return catalog[*reader.Record]{int(ix.Info().Records), ix.Lookup, ix.RecordAt}
}

func (c catalog[R]) Len() int                              { return c.count }
func (c catalog[R]) Lookup(name []byte) (int, bool, error) { return c.lookup(name) }

func (c catalog[R]) Describe(number int) (name string, length int64, err error) {
	rec, err := c.at(number)
	if err != nil {
		return "", 0, err
	}
	return rec.Name(), rec.Len(), nil
}

// Bases makes a catalog a region.Sequences, unless its index is lean.
func (c catalog[R]) Bases(dst []byte, number int, start, end int64) ([]byte, error) {
	rec, err := c.at(number)
	if err != nil {
		return nil, err
	}
	bases, err := rec.Sequence(dst, start, end)
	if errors.Is(err, reader.ErrLeftOut) {
		return dst, nil
	}
	return bases, err
}

// A named is a record with its name ready for a row.
type named[R record] struct {
	number int
	rec    R
	name   row.Encoded
}

// A recordCache saves each row the cost of finding its record and escaping the
// name. It starts afresh when it is full, so its memory is bounded.
type recordCache[R record] struct {
	at    func(number int) (R, error)
	w     *row.Writer
	last  *named[R]
	known map[int]*named[R]
	room  int // in bytes
}

func (c *recordCache[R]) get(number int) (*named[R], error) {
	if c.last != nil && c.last.number == number {
		return c.last, nil
	}
	if c.last = c.known[number]; c.last != nil {
		return c.last, nil
	}
	rec, err := c.at(number)
	if err != nil {
		return nil, err
	}
	const size, overhead = 16 << 20, 128
	if c.room <= 0 {
		c.known, c.room = map[int]*named[R]{}, size
	}
	c.last = &named[R]{number, rec, c.w.Encode(rec.Name())}
	c.known[number] = c.last
	c.room -= overhead + 2*len(c.last.name)
	return c.last, nil
}
