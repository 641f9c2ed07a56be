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

	// Remote is the index, if it is one that fetches its blocks, as by URL.
	Remote *reader.Index
	bases  *int // calls of Bases so far, for such an index
}

// Catalog returns the catalog of an index.
func (ix Index) Catalog() Catalog[*reader.Record] {
	c := Catalog[*reader.Record]{Count: int(ix.Info().Records), Find: ix.Lookup, At: ix.RecordAt}
	if ix.Fetches() {
		c.Remote, c.bases = ix.Index, new(int)
	}
	return c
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

// Bases makes a catalog a region.Sequences, unless its index is lean. By URL
// each call costs a round trip, so only the first few give bases. They are enough
// to tell a VCF of another assembly, in which three alleles in four differ.
func (c Catalog[R]) Bases(dst []byte, number int, start, end int64) ([]byte, error) {
	const remoteCalls = 8
	if c.Remote != nil {
		if *c.bases++; *c.bases > remoteCalls {
			return dst, nil
		}
	}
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
