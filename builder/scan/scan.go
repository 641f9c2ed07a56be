// Package scan answers longest repeat queries from sequence files, with no index
// file, by each of the methods in Xu's "On Stabbing Queries for Generalized
// Longest Repeat". All give the answers that package reader gives.
//
// Positions are 0-based and half-open, like slices, and count from the start of
// their record. An [Index] and its records are safe for concurrent use, Close
// included.
package scan

import (
	"context"
	"fmt"
	"iter"
	"sync"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/internal/callback"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// A Span is the positions from Start up to, but not including, End.
type Span = index.Span

// Errors that callers can tell apart with [errors.Is]. They are those of the same
// names in package reader.
var (
	ErrUnknownRecord = index.ErrUnknownRecord
	ErrOutOfRange    = index.ErrOutOfRange
	ErrClosed        = storage.ErrClosed
)

// A Method is one of the paper's ways to answer a query.
type Method uint8

const (
	// Walk keeps the rank and LCP arrays and builds nothing on them. A query
	// takes time in proportion to the length of its answer.
	Walk Method = iota

	// DMQ builds a 2D dominance max structure on the useful LLRs, in O(n log n)
	// time. Each answer takes O(log n) time.
	DMQ

	// RMQ builds in memory what an index file holds. Each answer takes constant
	// time.
	RMQ
)

// String returns "walk", "dmq" or "rmq".
func (m Method) String() string {
	switch m {
	case Walk:
		return "walk"
	case DMQ:
		return "dmq"
	case RMQ:
		return "rmq"
	}
	return fmt.Sprintf("Method(%d)", uint8(m))
}

// A finder is a method at work. Its spans are positions of the whole text, and a
// query's is not empty.
type finder interface {
	// Longest returns the leftmost answer, or an empty span.
	Longest(query Span) Span
	AllLongest(dst []Span, query Span) []Span
	Free()
}

// An Index is the records of some inputs, held in memory and ready for queries.
type Index struct {
	records []Record
	numbers map[string]int

	mu     sync.RWMutex // written only by Close
	in     *load.Input
	finder finder // nil once closed
}

// recordMemory bounds what a Record and its entry in the map take.
const recordMemory = 128

// New reads the inputs as [builder.Build] does, and prepares the method. The
// stage [builder.Sorting] ends with the rank and LCP arrays for Walk, and with the
// useful LLRs for DMQ and RMQ, which then build on them in [builder.Writing]. The
// options Lean and Force have no effect, and a scan finds only exact repeats.
//
// The Index's memory lies outside the Go heap, and only Close frees it.
func New(ctx context.Context, inputs []string, method Method, o builder.Options) (*Index, error) {
	switch {
	case method > RMQ:
		return nil, option.Invalid("there is no %v", method)
	case o.Mismatches != 0 || o.MinLength != 0:
		return nil, option.Invalid("a scan finds only exact repeats; build an index with %v", option.Mismatches)
	}
	return callback.Run(ctx, o.Progress, o.Warn, o.WarnError, func(ctx context.Context, calls *callback.Guard[builder.Stage]) (*Index, error) {
		p := preparation{ctx: ctx, method: method, options: o, calls: calls}
		return p.run(inputs)
	})
}

// Close frees the memory, once the queries in progress have finished. Later ones
// end in [ErrClosed]. Closing again does nothing.
func (ix *Index) Close() error {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	if ix.finder != nil {
		ix.finder.Free()
		ix.in.Free()
		ix.finder = nil
	}
	return nil
}

func (ix *Index) listRecords() error {
	t := &ix.in.Text
	n := len(t.Starts) - 1
	if err := ix.in.Budget.Reserve(recordMemory*int64(n) + int64(len(t.Names))); err != nil {
		return err
	}
	names := string(t.Names)
	ix.records, ix.numbers = make([]Record, n), make(map[string]int, n)
	for i := range n {
		name := names[t.NameStarts[i]:t.NameStarts[i+1]]
		ix.records[i] = Record{ix, name, i, Span{Start: t.Starts[i], End: t.Starts[i+1] - 1}}
		ix.numbers[name] = i
	}
	return nil
}

// Len returns the number of records.
func (ix *Index) Len() int { return len(ix.records) }

// Record returns the record with a name, or [ErrUnknownRecord].
func (ix *Index) Record(name string) (*Record, error) {
	number, ok := ix.numbers[name]
	if !ok {
		return nil, fmt.Errorf("%w %q", ErrUnknownRecord, name)
	}
	return &ix.records[number], nil
}

// RecordAt returns the record with a number, or [ErrUnknownRecord].
func (ix *Index) RecordAt(number int) (*Record, error) {
	if number < 0 || number >= len(ix.records) {
		return nil, fmt.Errorf("%w number %d: the input has %d", ErrUnknownRecord, number, len(ix.records))
	}
	return &ix.records[number], nil
}

// Records yields the records in the order of the input.
func (ix *Index) Records() iter.Seq[*Record] {
	return func(yield func(*Record) bool) {
		for i := range ix.records {
			if !yield(&ix.records[i]) {
				return
			}
		}
	}
}
