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
	"errors"
	"fmt"
	"iter"
	"sync"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/full"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/sorter"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// A Span is the positions from Start up to, but not including, End.
type Span = index.Span

// Errors that callers can tell apart with [errors.Is]. They are not those of the
// same names in package reader.
var (
	ErrUnknownRecord = errors.New("unknown record")
	ErrOutOfRange    = errors.New("out of range")
	ErrClosed        = errors.New("the scan is closed")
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
	// longest returns the leftmost answer, or an empty span.
	longest(query Span) Span
	allLongest(dst []Span, query Span) []Span
	free()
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
// options Lean and Force have no effect.
//
// The Index's memory lies outside the Go heap, and only Close frees it.
func New(ctx context.Context, inputs []string, method Method, o builder.Options) (*Index, error) {
	if method > RMQ {
		return nil, fmt.Errorf("%w: there is no %v", builder.ErrOptions, method)
	}
	sources, err := load.Paths(ctx, inputs, o.Stdin)
	if err != nil {
		return nil, err
	}
	p := preparation{ctx: ctx, method: method, options: o}
	p.Input, err = load.Read(ctx, sources, load.Options{
		Alphabet: o.Alphabet, BothStrands: o.BothStrands, RenameDuplicates: o.RenameDuplicates,
		Threads: o.Threads, Memory: o.Memory, Warn: o.Warn, Need: p.ampleMemory, Progress: p.begin(builder.Reading),
	})
	if err != nil {
		return nil, err
	}
	ix := &Index{in: p.Input}
	if err = ix.listRecords(); err == nil {
		ix.finder, err = p.newFinder()
	}
	if err != nil {
		p.Free()
		return nil, p.Explain(err)
	}
	return ix, nil
}

// A preparation is the work of New.
type preparation struct {
	*load.Input
	ctx     context.Context
	method  Method
	options builder.Options
}

// ampleMemory returns what the method needs beside the text.
func (p *preparation) ampleMemory(shape *corpus.Corpus, records int64) int64 {
	need := sorter.Memory(shape, p.options.FullSorter)
	switch p.method {
	case Walk:
		need = full.ArraysMemory(shape)
	case DMQ:
		need += dmqMemory(shape.Forward * 2 / 3) // more useful LLRs than random DNA has
	case RMQ:
		need += shape.Forward / 2
	}
	return need + 2*recordMemory*records
}

// begin reports the start of a stage, and returns what reports the rest of it.
func (p *preparation) begin(stage builder.Stage) func(done, total int64) {
	if p.options.Progress == nil {
		return nil
	}
	p.options.Progress(builder.Progress{Stage: stage})
	return func(done, total int64) {
		if done > 0 {
			p.options.Progress(builder.Progress{Stage: stage, Done: done, Total: total})
		}
	}
}

func (p *preparation) newFinder() (finder, error) {
	if p.method == Walk {
		if full.Narrow(p.Corpus) {
			return newWalk[int32](p)
		}
		return newWalk[int64](p)
	}
	const lean = true
	set, err := useful.New(p.Budget, p.Text.Len, lean)
	if err != nil {
		return nil, err
	}
	defer set.Free()
	begin := func() func(done, total int64) { return p.begin(builder.Sorting) }
	if _, err := sorter.Sort(p.ctx, p.Input, set, p.options.FullSorter, begin); err != nil {
		return nil, err
	}
	p.begin(builder.Writing)
	if p.method == DMQ {
		return newDMQ(p, set.Finish(p.Threads))
	}
	return newRMQ(p, set.Finish(p.Threads))
}

// Close frees the memory, once the queries in progress have finished. Later ones
// end in [ErrClosed]. Closing again does nothing.
func (ix *Index) Close() error {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	if ix.finder != nil {
		ix.finder.free()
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
