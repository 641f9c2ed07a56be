package index

import (
	"context"
	"encoding/binary"
	"math/bits"
)

// LLRc is stored as two bit vectors, one marking the start of each useful LLR
// and one its last position: both ascend, so the k-th marks belong together.
// The vectors are cut into overlapping lines, so that all that a query at x
// needs, the starts from x-63 and the lasts up to x+63, is in one cache line.
//
// A line's base is the first of the 160 positions that it answers for, and the
// depth of a position is the number of useful LLRs that cover it.
const (
	tagLines = "LLRC"

	lineSize      = 64
	blockLines    = BlockSize / lineSize
	linePositions = 160
	lineWords     = linePositions / 32 // of each vector, not counting the overlap
	reach         = 63                 // how far a window extends from x

	// Offsets in a line, in bytes.
	startsAt = 0  // 224 start bits from base-reach
	lastsAt  = 28 // 224 last bits from base
	depthsAt = 56 // the depths of base, base+32, ...; at most 255
	tallyAt  = 61 // the tally of base less that of its group, 12 bits each
)

type line [lineSize]byte

// lineCount leaves room for every start bit in the first lineWords of a line.
func lineCount(length int64) int64 { return (length+reach)/linePositions + 1 }

func linePart(m *marks) Part {
	fill := func(dst []byte, off int64) {
		i := off / lineSize
		var group tally
		var before tally
		var short line
		for ; len(dst) > 0; i++ {
			if i%groupLines == 0 {
				group = m.groups[i/groupLines]
				before = group
			}
			l := &short
			if len(dst) >= lineSize {
				l = (*line)(dst)
			}
			l.putMarks(m, i*linePositions)
			before = l.putCounts(before, group)
			dst = dst[copy(dst, l[:]):]
		}
	}
	return Part{Tag: tagLines, Required: true, Size: lineCount(m.length) * lineSize, Fill: fill}
}

func (l *line) putMarks(m *marks, base int64) {
	// The last word of each vector spills into what is written next.
	for i := range int64(4) {
		binary.LittleEndian.PutUint64(l[startsAt+8*i:], m.at(startBits, base-reach+64*i))
	}
	for i := range int64(4) {
		binary.LittleEndian.PutUint64(l[lastsAt+8*i:], m.at(lastBits, base+64*i))
	}
}

// putCounts derives the depths and the tally from the line's marks and the
// tally of its base. It returns the tally of the next line's base.
func (l *line) putCounts(before, group tally) tally {
	packed := (before[startBits] - group[startBits]) | (before[lastBits]-group[lastBits])<<12
	l[tallyAt], l[tallyAt+1], l[tallyAt+2] = byte(packed), byte(packed>>8), byte(packed>>16)
	for j := range uint(lineWords) {
		starts := l.marks(startBits, j)
		l[depthsAt+j] = byte(min(before[startBits]+int64(starts&1)-before[lastBits], 255))
		before[startBits] += int64(bits.OnesCount32(starts))
		before[lastBits] += int64(bits.OnesCount32(l.marks(lastBits, j)))
	}
	return before
}

func (l *line) word32(at uint) uint32 { return binary.LittleEndian.Uint32(l[at:]) }
func (l *line) word64(at uint) uint64 { return binary.LittleEndian.Uint64(l[at:]) }

// tally returns the tally of the line's base less that of its group.
func (l *line) tally() tally {
	packed := int64(l.word32(tallyAt-1) >> 8)
	return tally{packed & 0xfff, packed >> 12}
}

// marks returns the marks of a kind in the 32 positions from base+32j on.
func (l *line) marks(kind markKind, j uint) uint32 {
	if kind == startBits {
		return uint32(l.word64(startsAt+4*j+4) >> (reach - 32)) // They begin at base-reach.
	}
	return l.word32(lastsAt + 4*j)
}

// count returns the number of marks of a kind in the line's first n positions.
func (l *line) count(kind markKind, n uint) int64 {
	var count int
	for j := uint(0); 32*j < n; j++ {
		count += bits.OnesCount32(l.marks(kind, j) << (32 - min(n-32*j, 32)))
	}
	return int64(count)
}

// line returns line i, checked.
func (v *View) line(i uint) *line {
	if block := i / blockLines; !v.lines.checked(block) {
		v.lines.check(block)
	}
	return (*line)(v.lines.Data[i*lineSize:])
}

// verifyLines checks that the lines overlap as they should and that their
// counts are those of their marks.
func (v *View) verifyLines(ctx context.Context) {
	const overlap = 4 * lineWords
	var before, group tally
	// The first line follows one that agrees with it, and has no marks before the text.
	var previous line // a copy, since no slice of a section may outlast ctx.Err
	binary.LittleEndian.PutUint64(previous[startsAt+overlap:], v.line(0).word64(startsAt)&(1<<reach))
	binary.LittleEndian.PutUint64(previous[lastsAt+overlap:], v.line(0).word64(lastsAt))
	for i := range uint(lineCount(v.meta.length)) {
		if i%groupLines == 0 {
			if group = before; v.groupTally(int64(i/groupLines)) != group {
				v.ranks.damaged("it disagrees with the section it is derived from")
			}
			if ctx.Err() != nil {
				return
			}
		}
		l := v.line(i)
		want := *l
		before = want.putCounts(before, group)
		if want != *l || l.word64(startsAt) != previous.word64(startsAt+overlap) ||
			l.word64(lastsAt) != previous.word64(lastsAt+overlap) {
			v.lines.damaged("its marks and counts disagree")
		}
		previous = *l
	}
	total := tally{v.meta.Useful, v.meta.Useful}
	if before != total || v.tally(v.meta.length) != total ||
		previous.word64(startsAt+overlap)|previous.word64(lastsAt+overlap) != 0 {
		v.lines.damaged("it marks the wrong number of useful LLRs")
	}
}
