package index

import "github.com/lrindex/lrindex/index/internal/tier"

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
// instead. No LLR then depends on another's result, so a vector kernel can take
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
}

// findRuns finds the runs of the LLRs in p, and returns their number.
func (m *slidingMax) findRuns(p *pairs) int {
	n := min(len(p.starts), len(p.lasts))
	if kernels == tier.AVX512 {
		return findRunsVector(m, p.starts[:n], p.lasts[:n])
	}
	return findRunsPortable(m, p.starts[:n], p.lasts[:n])
}

func findRunsPortable(m *slidingMax, starts, lasts []int16) (runs int) {
	starts, stops := m.findRanges(starts, lasts)
	for i, start := range starts {
		// All ranges are shorter than their LLRs by the same amount, so their
		// widths compare as the lengths do.
		from, to, width := max(start, m.low), min(stops[i], m.high), stops[i]-start
		for j := i - 1; j >= 0 && stops[j] > from; j-- {
			if stops[j]-starts[j]+m.leftBonus > width {
				from = stops[j]
			}
		}
		for j := i + 1; j < len(starts) && starts[j] < to; j++ {
			if stops[j]-starts[j] > width {
				to = starts[j]
			}
		}
		if from < to {
			m.from[runs], m.to[runs], m.start[runs], m.end[runs] = from, to, start, stops[i]+m.size-1
			runs++
		}
	}
	return runs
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
