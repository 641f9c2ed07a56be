package index

// BlockSize is the number of bytes of a section that are written, and checked,
// together.
const BlockSize = 4096

// A Part is a section of an index, ready to be written.
type Part struct {
	Tag      string
	Required bool // a reader that does not know Tag must refuse the file
	Size     int64

	// Fill writes into dst the section's bytes from off, a multiple of
	// BlockSize. It is safe for concurrent use.
	Fill func(dst []byte, off int64)
}

// TextParts returns the sections that need no sorting: records, names,
// digests, segments and, unless lean, the sequence. It leaves all the work to
// their Fill functions, which read t.
func TextParts(t *Text, lean bool) []Part {
	dims := textDimensions(t)
	parts := recordParts(t, dims)
	parts = append(parts, nameParts(t, dims)...)
	parts = append(parts, digestPart(t))
	parts = append(parts, segmentParts(t, dims)...)
	if !lean {
		parts = append(parts, sequencePart(t))
	}
	return parts
}

// MarkParts returns the sections that follow TextParts and need only
// Useful.Marks, and the number of useful LLRs.
func MarkParts(t *Text, marks []uint64) (parts []Part, useful int64) {
	m := countMarks(marks, t.Len)
	return []Part{linePart(m), rankPart(m, textDimensions(t))}, m.total()
}

// RepeatParts returns the sections that follow MarkParts. Their Fill functions
// read u and t, but not t.Packed.
func RepeatParts(t *Text, u Useful, bothStrands, lean bool) []Part {
	return repeatParts(t, u, Summary{BothStrands: bothStrands, Lean: lean})
}

// MismatchParts takes the place of RepeatParts in an index with mismatches,
// which records no copies. t must be DNA, and no LLR of u shorter than
// minLength, which must exceed mismatches and be at most MaxPositions.
func MismatchParts(t *Text, u Useful, bothStrands, lean bool, mismatches int, minLength int64) []Part {
	return repeatParts(t, u, Summary{BothStrands: bothStrands, Lean: lean, Mismatches: mismatches, MinLength: minLength})
}

// repeatParts is given the build's options in s, and adds the counts. It puts the
// parts of more just before META.
func repeatParts(t *Text, u Useful, s Summary, more ...Part) []Part {
	dims := textDimensions(t)
	long := selectLong(u.Repeats)
	lengths, gaps := buildRMQ(long.rows(), byLength), buildRMQ(long.rows(), byGap)

	parts := longParts(long, dims)
	parts = append(parts, lengths.rows().part(tagByLength, dims), gaps.rows().part(tagByGap, dims))
	if s.HasCopies() {
		parts = append(parts, copyParts(u.Repeats, dims)...)
		s.Listed = int64(len(u.Repeats))
	}
	if s.Mismatches > 0 {
		parts = append(parts, mismatchesPart(s))
	}
	parts = append(parts, more...)
	s.Alphabet, s.Records, s.Segments, s.Long = t.Alphabet, t.records(), int64(len(t.Segments)), long.count
	m := meta{Summary: s, dimensions: dims, bits: t.Bits, letters: t.Letters, levels: int64(len(lengths))}
	return append(parts, metaPart(m, t, u))
}

// bytesPart returns a section that holds data as it is.
func bytesPart(tag string, data []byte) Part {
	fill := func(dst []byte, off int64) { copy(dst, data[off:]) }
	return Part{Tag: tag, Required: true, Size: int64(len(data)), Fill: fill}
}
