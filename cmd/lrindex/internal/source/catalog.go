package source

import (
	"errors"

	"github.com/lrindex/lrindex/reader"
)

// A Record is what the records of an index and those of a scan have in common.
type Record interface {
	Name() string
	Len() int64
	Sequence(dst []byte, start, end int64) ([]byte, error)
}

// A Catalog finds the records of an index or a scan. It is a region.Catalog.
type Catalog[R Record] struct {
	Count int
	Find  func(name []byte) (number int, ok bool, err error)
	At    func(number int) (R, error)
}

// Catalog returns the catalog of an index.
func (ix Index) Catalog() Catalog[*reader.Record] {
	return Catalog[*reader.Record]{int(ix.Info().Records), ix.Lookup, ix.RecordAt}
}

func (c Catalog[R]) Len() int                              { return c.Count }
func (c Catalog[R]) Lookup(name []byte) (int, bool, error) { return c.Find(name) }

func (c Catalog[R]) Describe(number int) (name string, length int64, err error) {
	rec, err := c.At(number)
	if err != nil {
		return "", 0, err
	}
	return rec.Name(), rec.Len(), nil
}

// Bases makes a catalog a region.Sequences, unless its index is lean.
func (c Catalog[R]) Bases(dst []byte, number int, start, end int64) ([]byte, error) {
	rec, err := c.At(number)
	if err != nil {
		return nil, err
	}
	bases, err := rec.Sequence(dst, start, end)
	if errors.Is(err, reader.ErrLeftOut) {
		return dst, nil
	}
	return bases, err
}
