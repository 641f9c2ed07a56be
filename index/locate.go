package index

import (
	"context"
	"iter"

	"github.com/lrindex/lrindex/index/internal/locate"
)

// A SearchBatch is the queries of one scan of the sequence. It serves package
// reader, whose Index.Locate is the call for programs to use.
type SearchBatch = locate.Batch

// NewSearchBatch returns a batch with no queries.
//
// The batch keeps no reference to v. Each time it needs the sections it calls
// read, which must run the query on a view of this index and report a failure
// as an error. The index must not be lean.
func (v *View) NewSearchBatch(read func(query func(*View)) error) *SearchBatch {
	text := locate.Text{Source: searchSource(read), Length: v.meta.length, Letters: v.meta.letters, Bits: int64(v.meta.bits)}
	switch v.meta.Alphabet {
	case DNA:
		text.Alphabet = locate.DNA
	case Protein:
		text.Alphabet = locate.Protein
	}
	return locate.NewBatch(text)
}

// A searchSource is a locate.Source that reads a little of a View at a time.
type searchSource func(query func(*View)) error

func (read searchSource) NextSegment(x int64) (s locate.Span, err error) {
	err = read(func(v *View) { s = v.NextSegment(x) })
	return s, err
}

func (read searchSource) Record(segment locate.Span) (s locate.Span, err error) {
	err = read(func(v *View) { s = v.Record(v.RecordOf(segment)) })
	return s, err
}

func (read searchSource) ReadPacked(dst []byte, offset int64) error {
	const most = 1 << 20
	for done := 0; done < len(dst); done += most {
		part := dst[done:min(done+most, len(dst))]
		if err := read(func(v *View) { copy(part, v.sequence.bytes(offset+int64(done), int64(len(part)))) }); err != nil {
			return err
		}
	}
	return nil
}

// direct reads v with no guard, so it panics as a View does and never fails.
func (v *View) direct(query func(*View)) error {
	query(v)
	return nil
}

// A Search finds a stretch of the text wherever it occurs, in chunks that can
// be searched at the same time. All of them together take linear time.
//
// Deprecated: Use reader.Index.Locate, which finds many sequences in one scan.
type Search struct{ prepared *locate.Search }

// NewSearch returns a search for the symbols of s, which must lie in a segment.
// It copies them. The index must not be lean.
//
// Deprecated: Use reader.Index.Locate, which finds many sequences in one scan.
func (v *View) NewSearch(s Span) *Search {
	batch := v.NewSearchBatch(v.direct)
	_ = batch.AddRegion(s, v.meta.BothStrands)
	return &Search{batch.Prepare(0, false)}
}

// Chunks returns the number of chunks.
func (s *Search) Chunks() int64 { return s.prepared.Chunks() }

// Find replaces the contents of m with the occurrences that start in a chunk.
// It is safe for concurrent use.
func (s *Search) Find(v *View, m *Matches, chunk int64) {
	if m.finder == nil {
		m.finder = new(locate.Finder)
	}
	_ = m.finder.Load(context.Background(), s.prepared, searchSource(v.direct), chunk)
	for m.sites = m.sites[:0]; !m.finder.Done(); {
		m.sites = m.finder.Next(m.sites)
	}
}

// Matches holds the occurrences in one chunk of a Search.
//
// Deprecated: Use reader.Index.Locate, which finds many sequences in one scan.
type Matches struct {
	finder *locate.Finder
	sites  []locate.Site
}

// All yields where each occurrence starts, in order, and whether it is the
// reverse complement that does. At one start, the forward strand comes first.
func (m *Matches) All() iter.Seq2[int64, bool] {
	return func(yield func(int64, bool) bool) {
		for _, site := range m.sites {
			if !yield(site.Start, site.Reverse) {
				return
			}
		}
	}
}
