package reader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader/internal/dna"
)

// The limits of one call of [Index.Locate].
const (
	MaxMismatches    = 6
	MaxQueries       = 2_000_000
	MaxPatternLength = 10_000_000
	MaxQueryLetters  = 500_000_000 // in all the queries, unless there is only one
)

// A Query is a sequence to locate: a Pattern, or else a region of a Record.
type Query struct {
	// On DNA a Pattern has IUPAC codes, each of which matches any of its bases
	// at no cost; U is T, and I matches any base. On protein it has letters, of
	// which X matches any. Both may be in either case. On bytes it is literal.
	Pattern string

	// A region that holds a break has no sites.
	Record *Record
	Span

	// Anchor is how many letters at the query's end, the 3′ end of DNA, must match
	// exactly, whatever [LocateOptions.Mismatches] is. In a shorter query all must.
	// It is at most MaxPatternLength.
	Anchor int
}

// Strands says on which strands to search.
type Strands int

// The choices of strands.
const (
	DefaultStrands Strands = iota // both for a pattern of DNA, and those indexed for a region
	ForwardStrand
	BothStrands // for DNA only; the index need not be of both
)

// LocateOptions say what [Index.Locate] looks for, and how. The zero value asks
// for exact sites.
type LocateOptions struct {
	// Mismatches is the most positions in which a site may differ from its
	// query. It does not depend on those that the index was built with.
	Mismatches int

	Strands Strands

	// PAM, if not empty, is the IUPAC codes that must follow each query on its
	// strand with no mismatch, such as NGG for Cas9. PAM5 must come before it, such
	// as TTTV for Cas12a. A site's span includes them. They are for DNA only.
	PAM, PAM5 string

	// Circular lets a site cross its record's end and go on at the start. Its
	// End is then past the record's length. No site is longer than its record.
	Circular bool

	// Threads is the number that search. The default is GOMAXPROCS.
	Threads int

	// Progress, if not nil, is told how many positions have been searched. It
	// runs on the goroutine that ranges over the sites.
	Progress func(done, total int64)
}

// A Site is a place where a query was found. It holds no break.
type Site struct {
	Occurrence
	Query      int // its place among the queries
	Mismatches int // in the query; a PAM has none
}

// A QueryError says which query cannot be searched for. It is an [ErrOutOfRange].
type QueryError struct {
	Query int // its place among the queries
	Err   error
}

func (e *QueryError) Error() string { return fmt.Sprintf("query %d: %v", e.Query, e.Err) }

// Unwrap returns e.Err and [ErrOutOfRange].
func (e *QueryError) Unwrap() []error { return []error{e.Err, ErrOutOfRange} }

// Locate yields every site of every query, once: in order of record and start,
// then of query, and forward before reverse. A query that is its own reverse
// complement has two sites at each place.
//
// It scans the whole sequence once for all the queries, so its time grows with
// the index, and slowly with their number. Regions that the index knows to be
// unique need no scan. Its memory grows with the queries, but not with the sites.
// No goroutine outlives the loop.
//
// A query that cannot be searched for gives a *[QueryError] before any site, and
// a lean index gives [ErrLeftOut].
func (ix *Index) Locate(ctx context.Context, queries []Query, o LocateOptions) iter.Seq2[Site, error] {
	return func(yield func(Site, error) bool) {
		if err := ix.locate(ctx, queries, o, yield); err != nil {
			yield(Site{}, err)
		}
	}
}

// Locate yields every exact occurrence of the sequence from start up to end, its
// own included, on the strands indexed. It is [Index.Locate] for one region.
//
// If the sequence is known to be unique this takes constant time, and otherwise
// linear time.
func (r *Record) Locate(ctx context.Context, start, end int64) iter.Seq2[Occurrence, error] {
	return func(yield func(Occurrence, error) bool) {
		for site, err := range r.index.Locate(ctx, []Query{{Record: r, Span: Span{Start: start, End: end}}}, LocateOptions{}) {
			if only, ok := err.(*QueryError); ok {
				err = only.Err
			}
			if !yield(site.Occurrence, err) {
				return
			}
		}
	}
}

func (ix *Index) locate(ctx context.Context, queries []Query, o LocateOptions, yield func(Site, error) bool) error {
	if err := cmp.Or(ix.needFull("the sequence"), ix.checkLocateOptions(o), ix.checkQueries(queries, o)); err != nil {
		return err
	}
	read := func(query func(*index.View)) error { // A long region takes many reads.
		if err := ctx.Err(); err != nil {
			return err
		}
		return ix.read(query)
	}
	batch, err := get(ix, func(v *index.View) *index.SearchBatch { return v.NewSearchBatch(read) })
	if err != nil {
		return err
	}
	if err := batch.SetPAMs(o.PAM5, o.PAM); err != nil {
		return fmt.Errorf("%w: in a PAM, %w", ErrOutOfRange, err)
	}
	batch.Grow(len(queries))
	lengths := make([]int64, len(queries))
	err = ix.Prefetch(len(queries), func(i int) error { return cmp.Or(ctx.Err(), queries[i].fetch()) }, func(from, to int) error {
		for i := from; i < to; i++ {
			lengths[i] = queries[i].length() + o.pamLength()
			if err := cmp.Or(ctx.Err(), ix.addQuery(batch, i, queries[i], o)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if o.Progress == nil {
		o.Progress = func(_, _ int64) {}
	}
	search, err := batch.PrepareContext(ctx, o.Mismatches, o.Circular)
	if err != nil {
		return err
	}
	r := new(Record)
	for site, err := range search.Sites(ctx, cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), o.Progress) {
		if err != nil {
			return err
		}
		s := Span{Start: site.Start, End: site.Start + lengths[site.Query]}
		inside := s // the part that must lie in one record
		if o.Circular {
			inside.End = s.Start + 1
		}
		if inside.End > r.span.End {
			if r, err = get(ix, func(v *index.View) *Record { return ix.record(v, v.RecordOf(inside)) }); err != nil {
				return err
			}
		}
		s = Span{Start: s.Start - r.span.Start, End: s.End - r.span.Start}
		if !yield(Site{Occurrence{r, s, site.Reverse}, int(site.Query), int(site.Mismatches)}, nil) {
			break
		}
	}
	return nil
}

// fetch reads the blocks that addQuery needs for a region, or the first of them.
func (q *Query) fetch() error {
	if q.Record == nil {
		return nil
	}
	own := q.Record.global(q.Span)
	return q.Record.index.read(func(v *index.View) {
		v.NextSegment(own.Start)
		v.Longest(own)
		v.Sequence(make([]byte, min(own.Len(), index.BlockSize)), own.Start)
	})
}

func (q *Query) length() int64 {
	if q.Record != nil {
		return q.Len()
	}
	return int64(len(q.Pattern))
}

func (o *LocateOptions) pamLength() int64 { return int64(len(o.PAM5)) + int64(len(o.PAM)) }

func (ix *Index) checkLocateOptions(o LocateOptions) error {
	switch {
	case o.Mismatches < 0 || o.Mismatches > MaxMismatches:
		return fmt.Errorf("%w: LocateOptions.Mismatches is %d, not from 0 to %d", ErrOutOfRange, o.Mismatches, MaxMismatches)
	case o.Threads < 0:
		return fmt.Errorf("%w: LocateOptions.Threads is negative", ErrOutOfRange)
	case o.Strands < DefaultStrands || o.Strands > BothStrands:
		return fmt.Errorf("%w: LocateOptions.Strands is unknown", ErrOutOfRange)
	case o.Strands == BothStrands && ix.summary.Alphabet != index.DNA:
		return fmt.Errorf("%w: LocateOptions.Strands is BothStrands, but only DNA has two", ErrOutOfRange)
	case o.pamLength() > 0 && ix.summary.Alphabet != index.DNA:
		return fmt.Errorf("%w: LocateOptions has a PAM, but only DNA has those", ErrOutOfRange)
	case o.pamLength() > MaxPatternLength:
		return fmt.Errorf("%w: the PAMs have %d letters, and may have %d", ErrOutOfRange, o.pamLength(), MaxPatternLength)
	}
	return nil
}

// checkQueries checks all but the letters, and so is quick.
func (ix *Index) checkQueries(queries []Query, o LocateOptions) error {
	if len(queries) > MaxQueries {
		return fmt.Errorf("%w: there are %d queries, and one search takes %d", ErrOutOfRange, len(queries), MaxQueries)
	}
	var letters int64
	for i, q := range queries {
		if err := ix.checkQuery(q); err != nil {
			return &QueryError{i, err}
		}
		if letters += q.length() + o.pamLength(); letters > MaxQueryLetters && len(queries) > 1 {
			return fmt.Errorf("%w: the queries have more than the %d letters that one search takes", ErrOutOfRange, MaxQueryLetters)
		}
	}
	return nil
}

func (ix *Index) checkQuery(q Query) error {
	switch {
	case q.Record == nil && q.Pattern == "":
		return errors.New("it is empty")
	case len(q.Pattern) > MaxPatternLength:
		return fmt.Errorf("it has %d letters, and a pattern may have %d", len(q.Pattern), MaxPatternLength)
	case q.Anchor < 0 || q.Anchor > MaxPatternLength:
		return fmt.Errorf("its Anchor is %d, not from 0 to %d", q.Anchor, MaxPatternLength)
	case q.Record == nil:
		return nil
	case q.Pattern != "":
		return errors.New("it has both a Pattern and a Record")
	case q.Record.index != ix:
		return errors.New("its Record is of another Index")
	}
	return q.Record.checkInterval(q.Start, q.End)
}

// addQuery adds q, the i-th, to a batch.
func (ix *Index) addQuery(batch *index.SearchBatch, i int, q Query, o LocateOptions) error {
	batch.SetAnchor(int32(q.Anchor))
	if q.Record == nil {
		if err := batch.AddPattern(q.Pattern, o.Strands != ForwardStrand && ix.summary.Alphabet == index.DNA); err != nil {
			return &QueryError{i, err}
		}
		return nil
	}
	bothStrands := o.Strands == BothStrands || o.Strands == DefaultStrands && ix.summary.BothStrands
	// The index has the answer if every other site would have made the region a
	// repeat. With mismatches, it says nothing of a region below its minimum length.
	// A comparison says nothing of copies in its own text.
	indexed := !ix.summary.IsComparison() && o.Mismatches <= ix.summary.Mismatches && q.Len() >= ix.summary.MinLength &&
		(ix.summary.BothStrands || !bothStrands) && !o.Circular && o.pamLength() == 0
	own := q.Record.global(q.Span)
	var hasBreak, unique bool
	err := ix.read(func(v *index.View) {
		segment := v.NextSegment(own.Start)
		hasBreak = own.Start < segment.Start || own.End > segment.End
		unique = indexed && v.Longest(own).Len() == 0
	})
	switch {
	case err != nil:
		return err
	case hasBreak:
		batch.AddKnown()
	case unique:
		batch.AddKnown(own.Start)
	default:
		return batch.AddRegion(own, bothStrands)
	}
	return nil
}

// Sequence appends to dst the letters of o as they read on its strand, across
// the record's end if o crosses it. A lean index gives [ErrLeftOut].
func (o Occurrence) Sequence(dst []byte) ([]byte, error) {
	length := o.Record.Len()
	letters, err := o.Record.Sequence(dst, o.Start, min(o.End, length))
	if err == nil && o.End > length {
		letters, err = o.Record.Sequence(letters, 0, o.End-length)
	}
	if err != nil {
		return dst, err
	}
	if o.Reverse {
		dna.ReverseComplement(letters[len(dst):])
	}
	return letters, nil
}
