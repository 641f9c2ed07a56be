package index

import (
	"context"
	"encoding/binary"
)

// The comparison section says that the index's repeats are what its text shares
// with other genomes, and lists those. It is required, because a reader that
// skipped it would look for the repeats' copies in the text itself.
//
// It is a head, a row for each background, and their names end to end. Every
// field has 8 bytes.
const (
	tagComparison = "COMP"

	comparisonHead = 5 * 8 // Summary.comparisonFields
	backgroundRow  = 4 * 8 // where its name ends, and then Size, Digest and SharedMmers
)

// A Background is a genome that the text of an index was compared with.
type Background struct {
	// Name is that of its file, with only as many folders as tell it from the
	// others, or that of its record if each record was a genome.
	Name string

	Size int64 // its records' total length

	// Digest is the xxhash64 of its letters as an index would spell them, with a
	// break after each record of DNA or protein.
	Digest uint64

	// SharedMmers is how many of the text's Summary.Mmers occur in it.
	SharedMmers int64
}

// ComparisonParts takes the place of RepeatParts in a comparison, which records
// no copies. Of s it reads the options and the fields of a comparison.
func ComparisonParts(t *Text, u Useful, s Summary, backgrounds []Background) []Part {
	s.Backgrounds = int64(len(backgrounds))
	var data, names []byte
	for _, field := range s.comparisonFields() {
		data = binary.LittleEndian.AppendUint64(data, uint64(*field))
	}
	for _, b := range backgrounds {
		names = append(names, b.Name...)
		for _, field := range [...]uint64{uint64(len(names)), uint64(b.Size), b.Digest, uint64(b.SharedMmers)} {
			data = binary.LittleEndian.AppendUint64(data, field)
		}
	}
	return repeatParts(t, u, s, bytesPart(tagComparison, append(data, names...)))
}

func (s *Summary) comparisonFields() [5]*int64 {
	return [...]*int64{&s.MinLength, &s.Quorum, &s.Backgrounds, &s.Mmers, &s.SharedMmers}
}

// decodeComparison adds the section's head to m, which has all else.
func (m *meta) decodeComparison(s *section) {
	minLength := m.MinLength // that of the mismatches section, if there is one
	head := s.bytes(0, comparisonHead)
	for i, field := range m.comparisonFields() {
		*field = int64(binary.LittleEndian.Uint64(head[8*i:]))
	}
	rows := (int64(len(s.Data)) - comparisonHead) / backgroundRow
	if m.MinLength < 1 || m.MinLength > MaxPositions || minLength != 0 && minLength != m.MinLength ||
		m.Quorum < 1 || m.Quorum > m.Backgrounds || m.Backgrounds > rows ||
		m.SharedMmers < 0 || m.SharedMmers > m.Mmers || m.Mmers > m.Positions {
		s.damaged("its values contradict each other")
	}
}

// Background returns background i of a comparison.
func (v *View) Background(i int64) Background {
	field := func(row, column int64) int64 {
		return int64(binary.LittleEndian.Uint64(v.comparison.bytes(comparisonHead+row*backgroundRow+8*column, 8)))
	}
	name := Span{0, field(i, 0)}
	if i > 0 {
		name.Start = field(i-1, 0)
	}
	b := Background{Size: field(i, 1), Digest: uint64(field(i, 2)), SharedMmers: field(i, 3)}
	if name.Start < 0 || name.End < name.Start || name.Len() > MaxNameLength ||
		b.Size < 0 || b.SharedMmers < 0 || b.SharedMmers > v.meta.Mmers {
		v.comparison.damaged("its values contradict each other")
	}
	b.Name = string(v.comparison.bytes(v.meta.backgroundNames()+name.Start, name.Len()))
	return b
}

// backgroundNames returns where the names begin in the section.
func (s *Summary) backgroundNames() int64 { return comparisonHead + s.Backgrounds*backgroundRow }

// An MmerCounter counts the starts of the substrings of one length that lie in
// some spans.
type MmerCounter struct {
	Length int64
	Count  int64
	next   int64 // the starts before it are counted
}

// Add takes the next span. Starts and ends must both ascend.
func (c *MmerCounter) Add(s Span) {
	if from, to := max(s.Start, c.next), s.End-c.Length+1; from < to {
		c.Count, c.next = c.Count+to-from, to
	}
}

// verifyComparison reads every background, and counts the M-mers again. The
// second count would differ if LLRs had been lost after the quorum was applied.
func (v *View) verifyComparison(ctx context.Context) {
	m := &v.meta
	if !m.IsComparison() {
		return
	}
	size := m.backgroundNames()
	for i := int64(0); i < m.Backgrounds && ctx.Err() == nil; i++ {
		size += int64(len(v.Background(i).Name))
	}
	all, shared := MmerCounter{Length: m.MinLength}, MmerCounter{Length: m.MinLength}
	for i := int64(0); i < m.Segments && (i%rowBatch != 0 || ctx.Err() == nil); i++ {
		all.Add(v.segment(i))
	}
	text, scan := Span{0, m.length}, new(Scan)
	scan.Reset(text, text)
	for llrs := scan.Next(v); len(llrs) > 0 && ctx.Err() == nil; llrs = scan.Next(v) {
		for _, llr := range llrs {
			shared.Add(llr)
		}
	}
	switch {
	case ctx.Err() != nil:
	case size != int64(len(v.comparison.Data)):
		v.comparison.damaged("it has the wrong size")
	case all.Count != m.Mmers || shared.Count != m.SharedMmers:
		v.comparison.damaged("its counts disagree with " + tagSegments + " and " + tagLines)
	}
}
