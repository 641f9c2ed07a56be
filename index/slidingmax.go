package index

import (
	"encoding/binary"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// A sweep is a sliding-window maximum: as the interval moves right, LLRs begin
// and cease to cover it, both in the order of LLRc, and the longest of those
// that cover it is the answer.
//
// An interval is named here by its start. An LLR's range is the intervals that
// it covers: from its start up to its stop, which is its end less the size of
// the intervals, plus one. Its run is the part of its range where it is the
// answer. With intervals of size 2 in the paper's example:
//
//	LLR       [0,5)  [4,8)  [6,13)  [9,14)  [10,17)
//	range     [0,4)  [4,7)  [6,12)  [9,13)  [10,16)
//	run       [0,4)  [4,6)  [6,12)  none    [12,16)
//
// The usual method keeps a queue, and takes a branch for each LLR that no
// processor can predict. Here each range is trimmed by its longer neighbours
// instead. No LLR then depends on another's result, so a kernel can take 8, 16 or
// 32 at once.

// maxNeighbours bounds how many places apart two overlapping LLRs are in LLRc,
// if neither is long.
const maxNeighbours = MinLongLength

// A slidingMax finds the runs of the LLRs of one chunk, none of them long. Its
// positions are offsets from the chunk's base, as those of pairs are.
type slidingMax struct {
	// The result, in order: the LLR from start[i] up to end[i] has the run from
	// from[i] up to to[i].
	from, to, start, end offsets

	// The ranges that are not empty, from index maxNeighbours on. The zeros
	// before them let a kernel look left without a test for the edge.
	starts, stops [maxNeighbours + len(offsets{})]int16

	size      int16 // of the intervals
	low, high int16 // runs are cut to the intervals from low up to high

	// leftBonus is added to the length of a neighbour on the left. With 1 the
	// leftmost of equals has the run, and with 0 they all do.
	leftBonus int16

	bytes rangeBytes // for the portable kernel
}

// findRuns finds the runs of the LLRs in p, and returns their number.
func (m *slidingMax) findRuns(p *pairs) int {
	n := min(len(p.starts), len(p.lasts))
	switch starts, lasts := p.starts[:n], p.lasts[:n]; kernels {
	case tier.AVX512:
		return findRunsAVX512(m, starts, lasts)
	case tier.AVX2:
		return findRunsAVX2(m, starts, lasts)
	default:
		return findRunsPortable(m, starts, lasts)
	}
}

// findRunsPortable trims eight ranges at a time, a byte of a word for each. To
// fit a byte, it works on distances. A run reaches from its range's start as far
// as the start of the next longer range, and back from its stop likewise.
func findRunsPortable(m *slidingMax, starts, lasts []int16) (runs int) {
	starts, stops := m.findRanges(starts, lasts)
	m.bytes.fill(starts, stops)
	for group := 0; group < len(starts); group += 8 {
		ahead, back := m.bytes.reaches(group, uint64(m.leftBonus))
		for i, start := range starts[group:min(group+8, len(starts))] {
			stop := stops[group+i]
			from, to := max(stop-int16(uint8(back)), start, m.low), min(start+int16(uint8(ahead)), stop, m.high)
			m.from[runs], m.to[runs], m.start[runs], m.end[runs] = from, to, start, stop+m.size-1
			runs, ahead, back = runs+int(isLess(int64(from), int64(to))), ahead>>8, back>>8
		}
	}
	return runs
}

// rangeBytes describes each range in three bytes, from index maxNeighbours on.
// They stop at MinLongLength, which is more than the width of any range that
// can have a run. All ranges are shorter than their LLRs by the same amount, so
// their widths compare as the lengths do.
type rangeBytes struct {
	width, toNextStart, fromLastStop [maxNeighbours + len(offsets{})]uint8
}

func (b *rangeBytes) fill(starts, stops []int16) {
	const far = MinLongLength
	n := len(starts)
	width, toStart, fromStop := b.width[maxNeighbours:][:n], b.toNextStart[maxNeighbours-1:][:n+1], b.fromLastStop[maxNeighbours:][:n]
	lastStart, lastStop := int16(-2*far), int16(-2*far)
	for i, stop := range stops[:n] {
		start := starts[i]
		width[i], toStart[i], fromStop[i] = uint8(min(stop-start, far)), uint8(min(start-lastStart, far)), uint8(min(stop-lastStop, far))
		lastStart, lastStop = start, stop
	}
	toStart[n] = far
	clear(b.width[maxNeighbours+n:][:8]) // so that the last group's spare lanes stop at once
}

// reaches returns, for the eight ranges from the one given, the distance ahead
// from each start to that of the next longer range, and back from each stop to
// that of the last one. A distance stops growing once it is the range's width.
func (b *rangeBytes) reaches(first int, leftBonus uint64) (ahead, back uint64) {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	first += maxNeighbours
	// Taking a byte from one of these leaves the top bit set if the byte is at
	// most the width, or less than it.
	atMost := binary.LittleEndian.Uint64(b.width[first:]) | tops
	below := atMost - ones

	// step passes one neighbour. The top bits of open mark the ranges that have
	// met no longer one, and have not yet gone their whole width.
	step := func(open, sum, shorter uint64, distances, widths []uint8) (uint64, uint64) {
		sum += binary.LittleEndian.Uint64(distances) & (open - open>>7)
		return open & (shorter - binary.LittleEndian.Uint64(widths)) & (below - sum), sum
	}
	// Four steps are written out, so that their offsets need no bounds checks.
	for open, i := uint64(tops), first; open != 0 && i < first+maxNeighbours; i += 4 {
		distances, widths := (*[12]uint8)(b.toNextStart[i:]), (*[12]uint8)(b.width[i:])
		open, ahead = step(open, ahead, atMost, distances[0:], widths[1:])
		open, ahead = step(open, ahead, atMost, distances[1:], widths[2:])
		open, ahead = step(open, ahead, atMost, distances[2:], widths[3:])
		open, ahead = step(open, ahead, atMost, distances[3:], widths[4:])
	}
	shorter := atMost - leftBonus*ones
	for open, i := uint64(tops), first-4; open != 0 && i >= first-maxNeighbours; i -= 4 {
		distances, widths := (*[12]uint8)(b.fromLastStop[i:]), (*[12]uint8)(b.width[i:])
		open, back = step(open, back, shorter, distances[4:], widths[3:])
		open, back = step(open, back, shorter, distances[3:], widths[2:])
		open, back = step(open, back, shorter, distances[2:], widths[1:])
		open, back = step(open, back, shorter, distances[1:], widths[0:])
	}
	return ahead, back
}

// findRanges returns the starts and stops of the ranges that are not empty.
func (m *slidingMax) findRanges(starts, lasts []int16) ([]int16, []int16) {
	n := maxNeighbours
	for i, start := range starts {
		stop := lasts[i] + 2 - m.size
		m.starts[n], m.stops[n] = start, stop
		n += int(isLess(int64(start), int64(stop)))
	}
	return m.starts[maxNeighbours:n], m.stops[maxNeighbours:n]
}

// write puts into dst the runs from first up to past, moved by origin, and
// returns how many Runs that took. Each is preceded by a Run with no answer if
// it begins after the one before ended, which for the first is at answered.
// Such gaps cannot be predicted, so it always writes one, and then writes over
// it if it is empty.
func (m *slidingMax) write(dst []Run, first, past int, origin, answered int64) (n int) {
	for i := uint(first); i < min(uint(past), uint(len(m.from))); i++ {
		start := origin + int64(m.from[i])
		gap := &dst[n]
		gap.Start, gap.End, gap.Answer = answered, start, Span{}
		n += int(isLess(answered, start))
		answered = origin + int64(m.to[i])
		run := &dst[n]
		run.Start, run.End = start, answered
		run.Answer.Start, run.Answer.End = origin+int64(m.start[i]), origin+int64(m.end[i])
		n++
	}
	return n
}
