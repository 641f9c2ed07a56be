package reader

import (
	"fmt"
	"iter"

	"github.com/lrindex/lrindex/index"
)

// A Record is one named sequence of an index. Two lookups of one record give
// different pointers, so compare records by [Record.Number].
type Record struct {
	index  *Index
	span   Span // in the index's global positions
	number int
	name   string
}

// Name returns the record's name.
func (r *Record) Name() string { return r.name }

// Len returns the record's number of positions, breaks included.
func (r *Record) Len() int64 { return r.span.Len() }

// Number returns the record's place in the input, counted from 0.
func (r *Record) Number() int { return r.number }

// Digest returns the xxhash64 of the record's letters as [Record.Sequence]
// gives them. A lean index has it too.
func (r *Record) Digest() (uint64, error) {
	return get(r.index, func(v *index.View) uint64 { return v.Digest(int64(r.number)) })
}

// global returns a part of r in the index's positions.
func (r *Record) global(s Span) Span {
	return Span{Start: r.span.Start + s.Start, End: r.span.Start + s.End}
}

// Lookup returns the number of the record with a name, if there is one. It
// takes expected constant time and allocates nothing.
func (ix *Index) Lookup(name []byte) (number int, ok bool, err error) {
	var i int64
	if err := ix.read(func(v *index.View) { i, ok = v.Lookup(name) }); err != nil {
		return 0, false, err
	}
	return int(i), ok, nil
}

// Record returns the record with a name, or [ErrUnknownRecord].
func (ix *Index) Record(name string) (*Record, error) {
	number, ok, err := ix.Lookup([]byte(name))
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, fmt.Errorf("%w %q", ErrUnknownRecord, name)
	}
	return ix.RecordAt(number)
}

// RecordAt returns the record with a number, or [ErrUnknownRecord].
func (ix *Index) RecordAt(number int) (*Record, error) {
	if err := ix.checkNumber(number); err != nil {
		return nil, err
	}
	return get(ix, func(v *index.View) *Record { return ix.record(v, int64(number)) })
}

// Records yields the records in the order of the input.
func (ix *Index) Records() iter.Seq2[*Record, error] {
	return numbered(ix, ix.summary.Records, ix.record)
}

// A Background is a genome that an index was compared with: its Name, Size and
// Digest, and in SharedMmers how many of the index's Info.Mmers occur in it.
type Background = index.Background

// Backgrounds yields the genomes of a comparison, in the order in which they
// were given. Any other index has none.
func (ix *Index) Backgrounds() iter.Seq2[Background, error] {
	return numbered(ix, ix.summary.Backgrounds, (*index.View).Background)
}

// numbered yields the n things that at finds by their numbers.
func numbered[T any](ix *Index, n int64, at func(v *index.View, number int64) T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for number := range n {
			if item, err := get(ix, func(v *index.View) T { return at(v, number) }); !yield(item, err) || err != nil {
				return
			}
		}
	}
}

func (ix *Index) checkNumber(number int) error {
	if number < 0 || int64(number) >= ix.summary.Records {
		return fmt.Errorf("%w number %d: the index has %d", ErrUnknownRecord, number, ix.summary.Records)
	}
	return nil
}

func (ix *Index) record(v *index.View, number int64) *Record {
	return &Record{ix, v.Record(number), int(number), v.Name(number)}
}
