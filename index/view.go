package index

import (
	"context"
	"errors"
)

// A View answers queries from the sections of an index. It is safe for
// concurrent use, and nothing it returns points into a section.
//
// The sections are usually mapped memory, which can fault on any read, so a
// caller already has to recover around each call. Damage takes the same path:
// the methods of a View, a Scan and a Sweep panic with a *[Damage] if a block
// fails its check or holds nonsense. Positions and record numbers passed to
// them must be in range.
type View struct {
	lines section // first, where the kernels look for it
	ranks table
	long  longTable

	copies     table
	copyStarts directory

	records      table
	recordStarts directory
	names        section
	nameHash     table
	digests      section

	segments      table
	segmentStarts directory
	sequence      section
	unpacker      *unpacker

	comparison section
	meta       meta
}

// Tags lists the sections that a View knows.
func Tags() []string {
	return []string{
		tagRecords, tagRecordStarts, tagNames, tagNameHash, tagDigests, tagSegments, tagSegmentStarts, tagSequence,
		tagLines, tagRanks, tagLong, tagLongStarts, tagLongEnds, tagByLength, tagByGap,
		tagCopies, tagCopyStarts, tagMismatches, tagComparison, tagMeta,
	}
}

// NewView returns a view of the sections that find gives it. It reads at
// most three blocks, whatever the size of the index, and panics as a View's
// methods do.
func NewView(find func(tag string) (Section, bool)) *View {
	o := opener{find: find}
	first := o.section(tagMeta)
	m := decodeMeta(&first)
	o.dimensions = m.dimensions
	if _, ok := find(tagMismatches); ok {
		s := o.sized(tagMismatches, mismatchesSize)
		m.Mismatches, m.MinLength = decodeMismatches(&s, m.Alphabet)
	}
	var comparison section
	if _, ok := find(tagComparison); ok {
		comparison = o.section(tagComparison)
		m.decodeComparison(&comparison)
	}

	v := &View{meta: m, comparison: comparison}
	v.records = o.table(tagRecords, m.Records+1, recordColumns)
	v.recordStarts = o.directory(tagRecordStarts, &v.records, 0)
	v.names = o.sized(tagNames, m.nameBytes)
	v.nameHash = o.table(tagNameHash, m.Records+1, hashColumns)
	v.digests = o.sized(tagDigests, m.Records*digestSize)
	v.segments = o.table(tagSegments, m.Segments, spanColumns)
	v.segmentStarts = o.directory(tagSegmentStarts, &v.segments, 0)

	v.lines = o.sized(tagLines, lineCount(m.length)*lineSize)
	v.ranks = o.table(tagRanks, groupCount(m.length), rankColumns)
	v.long.table = o.table(tagLong, m.Long, spanColumns)
	v.long.starts = o.directory(tagLongStarts, &v.long.table, 0)
	v.long.ends = o.directory(tagLongEnds, &v.long.table, 1)
	v.long.byLength = rmq{o.table(tagByLength, m.levels*(m.Long/rmqBlock), 1), &v.long.table, byLength}
	v.long.byGap = rmq{o.table(tagByGap, m.levels*(m.Long/rmqBlock), 1), &v.long.table, byGap}
	if !m.Lean {
		v.sequence = o.sized(tagSequence, packedSize(m.length, m.bits))
		v.unpacker = newUnpacker(m.Alphabet, m.letters, m.bits)
	}
	if m.HasCopies() {
		v.copies = o.table(tagCopies, m.Listed, copyColumns)
		v.copyStarts = o.directory(tagCopyStarts, &v.copies, 0)
	}
	return v
}

// Summary describes the index. It reads no section.
func (v *View) Summary() Summary { return v.meta.Summary }

// Verify checks that the sections agree with each other and with the format,
// in linear time. It returns an error only if ctx ends first.
//
// It runs on one goroutine, calls ctx.Err often, and holds no slice of a section
// across that call, so a caller may use it to drop the blocks read so far.
func (v *View) Verify(ctx context.Context) error {
	for _, verify := range []func(context.Context){
		v.verifyPadding, v.verifyRecords, v.verifyNames, v.verifySegments, v.verifyDigests,
		v.verifyLines, v.verifyLong, v.verifyCopies, v.verifyLLRc, v.verifyComparison,
	} {
		if verify(ctx); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

func (v *View) verifyPadding(context.Context) {
	for _, t := range []*table{
		&v.records, &v.recordStarts.table, &v.nameHash, &v.segments, &v.segmentStarts.table, &v.ranks,
		&v.long.table, &v.long.starts.table, &v.long.ends.table, &v.long.byLength.sparse, &v.long.byGap.sparse,
		&v.copies, &v.copyStarts.table,
	} {
		if t.Data != nil && [tablePadding]byte(t.read(t.count, 0).data) != [tablePadding]byte{} {
			t.damaged("it does not end in zeros")
		}
	}
}

// An opener finds sections and checks their sizes.
type opener struct {
	find func(tag string) (Section, bool)
	dimensions
}

func (o opener) section(tag string) section {
	s, ok := o.find(tag)
	if !ok {
		panic(&Damage{tag, errors.New("it is missing")})
	}
	return section{s, tag}
}

func (o opener) sized(tag string, size int64) section {
	s := o.section(tag)
	if int64(len(s.Data)) != size {
		s.damaged("it has the wrong size")
	}
	return s
}

func (o opener) table(tag string, count, columns int64) table {
	return table{o.sized(tag, o.tableSize(count, columns)), count, columns, o.width}
}

func (o opener) directory(tag string, keys *table, column int) directory {
	return directory{o.table(tag, o.directoryRows(), 1), keys, column}
}
