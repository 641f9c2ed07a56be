package index

import "slices"

// A ramp is a piece of a track along which a whole number, its height, changes
// by the same slope from each position to the next. It is never empty. Every
// kind of track has at most a few ramps for each useful LLR and segment, though
// its value may change at every position.
type ramp struct {
	Span
	height int64 // at Start
	slope  int64 // -1, 0 or 1
}

func (r *ramp) heightAt(p int64) int64 { return r.height + r.slope*(p-r.Start) }

// A rampSource gives the ramps of one kind of track, in order, inside the span
// that it was reset to. Between them the track is zero or undefined.
type rampSource interface {
	// next appends some ramps to dst, which is empty, or none at the end.
	next(v *View, dst []ramp) []ramp
}

// rampBatch is enough ramps to outweigh the cost of a call.
const rampBatch = 128

// longestRamps gives TrackLongest: a level ramp for each run of a sweep.
type longestRamps struct {
	sweep  Sweep
	origin int64 // of the runs
}

func (l *longestRamps) reset(record, within Span) rampSource {
	l.sweep.Reset(record, within, 1, false)
	l.origin = record.Start
	return l
}

func (l *longestRamps) next(v *View, dst []ramp) []ramp {
	for _, run := range l.sweep.Next(v) {
		dst = append(dst, ramp{Span{l.origin + run.Start, l.origin + run.End}, run.Answer.Len(), 0})
	}
	return dst
}

// minUniqueRamps gives TrackMinUnique. The shortest unique substring that starts
// at a position is the LLR there and one symbol more, but no less than the
// index's minimum length, and it must fit its segment. The LLR at a position is
// what is left of the last useful one that starts by it. So from each useful
// LLR's start the track falls by one a position, until the next one starts or
// it levels off at the minimum length.
type minUniqueRamps struct {
	at, stop int64 // of the positions still to be done
	segment  Span
	llrEnd   int64 // of the last useful LLR that starts by at
	scan     Scan
	llrs     []Span // from scan, not yet used
}

func (m *minUniqueRamps) reset(record, within Span) rampSource {
	m.at, m.stop, m.segment, m.llrEnd, m.llrs = within.Start, within.End, Span{}, 0, nil
	m.scan.Reset(Span{0, record.End}, within)
	return m
}

func (m *minUniqueRamps) next(v *View, dst []ramp) []ramp {
	least := max(v.meta.MinLength, 1)
	for m.at < m.stop && len(dst) < rampBatch {
		if len(m.llrs) == 0 {
			m.llrs = m.scan.Next(v)
		}
		switch {
		case m.at >= m.segment.End:
			if m.segment = v.NextSegment(m.at); m.segment.Len() == 0 {
				m.segment = nowhere
			}
			m.at = max(m.at, m.segment.Start)
		case len(m.llrs) == 0:
			dst = m.appendUpTo(dst, m.stop, least)
		case m.llrs[0].Start > m.at:
			dst = m.appendUpTo(dst, min(m.llrs[0].Start, m.stop), least)
		default:
			dst = m.appendSawtooth(dst, least)
		}
	}
	return dst
}

// appendUpTo appends the ramps from m.at up to stop or the segment's end. No
// useful LLR starts in between.
func (m *minUniqueRamps) appendUpTo(dst []ramp, stop, least int64) []ramp {
	stop = min(stop, m.segment.End)
	falling := Span{m.at, min(m.llrEnd+1-least, stop)}
	if falling.Len() > 0 && m.llrEnd < m.segment.End {
		dst = append(dst, ramp{falling, m.llrEnd + 1 - m.at, -1})
	}
	if level := (Span{max(m.at, falling.End), min(m.segment.End+1-least, stop)}); level.Len() > 0 {
		dst = append(dst, ramp{level, least, 0})
	}
	m.at = stop
	return dst
}

// appendSawtooth takes the next LLR, which starts by m.at. It then does what
// appendUpTo would for as long as each LLR gives way to the next before it
// levels off or reaches the segment's end. Nearly all of an exact index is so.
func (m *minUniqueRamps) appendSawtooth(dst []ramp, least int64) []ramp {
	at, end, rest := m.at, m.llrs[0].End, m.llrs[1:]
	n, stop, segmentEnd := 0, m.stop, m.segment.End
	dst = slices.Grow(dst, len(rest))
	teeth := dst[len(dst) : len(dst)+len(rest)]
	for ; n < len(rest); n++ {
		next := rest[n].Start
		if next <= at || next > min(end+1-least, stop) || end >= segmentEnd {
			break
		}
		teeth[n] = ramp{Span{at, next}, end + 1 - at, -1}
		at, end = next, rest[n].End
	}
	m.at, m.llrEnd, m.llrs = at, end, rest[n:]
	return dst[:len(dst)+n]
}

// mappabilityRamps gives the number of unique K-mers that cover each position.
// It rises where one enters, and falls where the one that started K before leaves.
type mappabilityRamps struct {
	within Span
	at     int64 // the positions before it are done
	count  int64 // at the position before at
	kmers  uniqueKmers
	enters Span // the current run of positions where they enter

	// The runs where they are yet to leave, from leaves[first] on. The last is
	// enters, moved by K. The others entered in the last K positions.
	leaves []Span
	first  int
}

func (m *mappabilityRamps) reset(record, within Span, k int64) rampSource {
	m.kmers.reset(record, within, k)
	m.within, m.at, m.count = within, m.kmers.at, 0
	m.enters, m.leaves, m.first = Span{}, m.leaves[:0], 0
	return m
}

func (m *mappabilityRamps) next(v *View, dst []ramp) []ramp {
	for m.at < m.within.End && len(dst) < rampBatch {
		if m.at >= m.enters.End {
			m.enters = m.kmers.next(v)
			if m.first > len(m.leaves)/2 {
				m.leaves, m.first = slices.Delete(m.leaves, 0, m.first), 0
			}
			m.leaves = append(m.leaves, Span{m.enters.Start + m.kmers.k, m.enters.End + m.kmers.k})
		}
		if m.at >= m.leaves[m.first].End {
			m.first++
		}
		entering, enteringUntil := m.enters.indicator(m.at)
		leaving, leavingUntil := m.leaves[m.first].indicator(m.at)
		slope, stop := entering-leaving, min(enteringUntil, leavingUntil, m.within.End)
		if m.at < m.within.Start {
			stop = min(stop, m.within.Start)
		} else {
			dst = append(dst, ramp{Span{m.at, stop}, m.count + slope, slope})
		}
		m.at, m.count = stop, m.count+slope*(stop-m.at)
	}
	return dst
}

// indicator returns 1 if p is in s and 0 if it is before s, and where that
// stops being so.
func (s Span) indicator(p int64) (inside, until int64) {
	if p < s.Start {
		return 0, s.Start
	}
	return 1, s.End
}

// coveredRamps gives 1 to the first width positions of each unique K-mer: to
// all K for TrackMappable, and to one for TrackUniqueKmer.
type coveredRamps struct {
	at, stop int64 // of the positions still to be done
	width    int64
	kmers    uniqueKmers
}

func (c *coveredRamps) reset(record, within Span, k, width int64) rampSource {
	c.at, c.stop, c.width = within.Start, within.End, width
	c.kmers.reset(record, within, k)
	return c
}

func (c *coveredRamps) next(v *View, dst []ramp) []ramp {
	for c.at < c.stop && len(dst) < rampBatch {
		run := c.kmers.next(v)
		if covered := (Span{max(run.Start, c.at), min(run.End-1+c.width, c.stop)}); covered.Len() > 0 {
			dst = append(dst, ramp{covered, 1, 0})
			c.at = covered.End
		} else if run == nowhere {
			c.at = c.stop
		}
	}
	return dst
}
