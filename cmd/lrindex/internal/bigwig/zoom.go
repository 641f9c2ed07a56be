package bigwig

import (
	"io"
	"math"
)

const (
	maxZoomLevels = 10
	finestBin     = 32 // positions; each level's bins are four times the last one's

	zoomRecordSize  = 32
	recordsPerBlock = 512
	fullZoomBlock   = recordsPerBlock * zoomRecordSize

	// A level is worth its room if it has a record for no more than one item in
	// itemsPerRecord. While the track is still coming, a level may be graceRecords
	// over that, since the start of a track need not be like the rest.
	itemsPerRecord = 8
	graceRecords   = 1 << 15
)

// A summary describes the values within its bounds.
type summary struct {
	bounds
	count        uint64 // positions that have a value
	min, max     float32
	sum, squares float64
}

func (s *summary) merge(t *summary) {
	if s.count == 0 {
		*s = *t
		return
	}
	s.end = t.end
	s.count += t.count
	if t.min < s.min {
		s.min = t.min
	}
	if t.max > s.max {
		s.max = t.max
	}
	s.sum += t.sum
	s.squares += t.squares
}

func (s *summary) appendRecord(b []byte) []byte {
	for _, field := range [...]uint32{
		s.start.chrom(), s.start.base(), s.end.base(), uint32(s.count),
		math.Float32bits(s.min), math.Float32bits(s.max),
		math.Float32bits(float32(s.sum)), math.Float32bits(float32(s.squares)),
	} {
		b = le.AppendUint32(b, field)
	}
	return b
}

func (s *summary) appendTotal(b []byte) []byte {
	b = le.AppendUint64(b, s.count)
	for _, field := range [...]float64{float64(s.min), float64(s.max), s.sum, s.squares} {
		b = le.AppendUint64(b, math.Float64bits(field))
	}
	return b
}

// A zoomLevel has a record for each bin that holds a value. Bins start at
// multiples of width; a record is trimmed to the values in its bin.
type zoomLevel struct {
	width   place
	bin     summary
	records int64
	block   []byte
	bounds  bounds // of block
	spool   spool
	layer   layer
}

// A zoom summarises a track at every width at once, each level from the bins
// of the one before. How dense the track is shows only as it comes, so the
// finest level is dropped whenever it proves not worth its room.
type zoom struct {
	levels []*zoomLevel // finest first
	total  summary
	blocks *compressor
}

func newZoom(blocks *compressor, scratchDir string) zoom {
	z := zoom{blocks: blocks}
	for i := range maxZoomLevels {
		l := &zoomLevel{width: finestBin << (2 * i), spool: spool{dir: scratchDir}}
		l.layer = layer{data: &l.spool, leaves: spool{dir: scratchDir}}
		z.levels = append(z.levels, l)
	}
	return z
}

// add takes an item, which is the last of the given number.
func (z *zoom) add(item bounds, value float32, items int64) {
	for item.start < item.end {
		finest := z.levels[0]
		if item.start^finest.bin.start >= finest.width {
			z.closeBin(0)
			if len(z.levels) > 1 && finest.records > min(items/itemsPerRecord+graceRecords, math.MaxUint32-1) {
				finest.discard()
				z.levels = z.levels[1:]
				continue
			}
		}
		end := min(item.end-1, item.start|(finest.width-1)) + 1
		// The conversions forbid fused multiply-adds, which differ between CPUs.
		sum := float64(float64(int64(end-item.start)) * float64(value))
		squares := float64(sum * float64(value))
		finest.bin.merge(&summary{bounds{item.start, end}, uint64(end - item.start), value, value, sum, squares})
		item.start = end
	}
}

// closeBin makes a record of level i's bin, and passes it to the next level.
func (z *zoom) closeBin(i int) {
	l := z.levels[i]
	if l.bin.count == 0 {
		return
	}
	if len(l.block) == 0 {
		l.bounds.start = l.bin.start
	}
	l.bounds.end = l.bin.end
	l.records++
	if l.block = l.bin.appendRecord(l.block); len(l.block) == fullZoomBlock {
		z.flushBlock(l)
	}
	if i+1 == len(z.levels) {
		z.total.merge(&l.bin)
	} else {
		next := z.levels[i+1]
		if l.bin.start^next.bin.start >= next.width {
			z.closeBin(i + 1)
		}
		next.bin.merge(&l.bin)
	}
	l.bin.count = 0
}

func (z *zoom) flushBlock(l *zoomLevel) {
	if len(l.block) > 0 {
		z.blocks.add(&l.layer, l.bounds, l.block)
		l.block = l.block[:0]
	}
}

// finish closes every bin, and returns the levels to write: each that at least
// halves the one before, or failing all, the coarsest.
func (z *zoom) finish(items int64) (kept []*zoomLevel) {
	limit := items / itemsPerRecord
	for i, l := range z.levels {
		z.closeBin(i)
		if l.records > 0 && (l.records <= limit || kept == nil && i+1 == len(z.levels)) {
			z.flushBlock(l)
			kept, limit = append(kept, l), l.records/2
		}
	}
	return kept
}

func (z *zoom) discard() {
	for _, l := range z.levels {
		l.discard()
	}
}

func (l *zoomLevel) discard() {
	l.spool.discard()
	l.layer.leaves.discard()
}

// write writes the level to out, and appends its entry to the file's header.
func (l *zoomLevel) write(out *appender, header []byte) []byte {
	dataOffset := out.offset
	out.put(le.AppendUint32(nil, uint32(l.records)))
	_, err := io.Copy(out, l.spool.reader())
	out.fail(err)
	header = le.AppendUint64(header, uint64(l.width)) // 32 bits, and 32 reserved
	header = le.AppendUint64(header, uint64(dataOffset))
	header = le.AppendUint64(header, uint64(out.offset))
	l.layer.writeTree(out, dataOffset+4, recordsPerBlock)
	return header
}
