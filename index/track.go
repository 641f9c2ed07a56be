package index

import "strconv"

// A TrackKind says what a track's value at a position is.
type TrackKind uint8

// The kinds of track. The zero TrackKind is none of them.
const (
	TrackLongest     TrackKind = 1 + iota // the length of the longest repeat that covers it
	TrackMinUnique                        // the length of the shortest unique substring that starts there
	TrackMappability                      // the number of unique K-mers that cover it, divided by K
	TrackMappable                         // 1 if a unique K-mer covers it
	TrackUniqueKmer                       // 1 if the K-mer that starts there is unique
)

// String returns "longest", "min-unique", "mappability", "mappable" or
// "unique-kmer".
func (k TrackKind) String() string {
	if k < TrackLongest || k > TrackUniqueKmer {
		return "TrackKind(" + strconv.Itoa(int(k)) + ")"
	}
	return [...]string{"longest", "min-unique", "mappability", "mappable", "unique-kmer"}[k-TrackLongest]
}

// A Step gives a track's value from Start up to, but not including, End.
type Step struct {
	Start, End int64
	Value      float64
}

// stepBatch is enough steps to outweigh the cost of a call.
const stepBatch = 256

// A Track reads the steps of a track in order, some at a time, in constant
// memory. It is large, and can be used again. It is not safe for concurrent use.
type Track struct {
	kind           TrackKind
	k              int64
	record, within Span
	at             int64 // the positions before it are done
	steps          []Step
	open           Step // the last step, which may yet grow

	sweep Sweep // for TrackLongest

	// For TrackMinUnique.
	scan    Scan
	llrs    []Span // from scan, that start after at
	llrEnd  int64  // of the LLR before at
	segment Span

	// The K-mers that cover a position change as one enters there, and as the
	// one that started K before leaves. Reading them twice saves keeping K.
	entering, leaving uniqueKmers
	enters, leaves    Span  // the current runs of positions where they do
	count             int64 // of the unique ones that cover the position before at
}

// Reset starts t on within, a part of record. The kinds that have a K take k,
// which must be positive.
func (t *Track) Reset(record, within Span, kind TrackKind, k int64) {
	t.kind, t.k, t.record, t.within = kind, k, record, within
	t.at, t.open = within.Start, Step{}
	switch {
	case kind == TrackLongest:
		t.sweep.Reset(record, within, 1, false)
	case kind == TrackMinUnique:
		t.scan.Reset(Span{0, record.End}, within)
		t.llrs, t.llrEnd, t.segment = nil, 0, Span{}
	case k > record.Len() || within.Len() == 0:
		t.at = within.End
	default:
		t.entering.reset(record, within, k)
		t.leaving.reset(record, within, k)
		t.at, t.count, t.enters, t.leaves = t.entering.at, 0, Span{}, Span{}
	}
}

// Next returns the next steps, counted from the record's start, or none at the
// end. They are valid until the next call. Neighbours with equal values are
// merged, and positions whose value is zero or undefined are left out.
func (t *Track) Next(v *View) []Step {
	t.steps = t.steps[:0]
	for t.at < t.within.End && len(t.steps) < stepBatch {
		switch t.kind {
		case TrackLongest:
			t.addLongest(v)
		case TrackMinUnique:
			t.addMinUnique(v)
		case TrackMappability:
			t.addMappability(v)
		case TrackMappable:
			t.addCovered(v, t.k)
		default:
			t.addCovered(v, 1)
		}
	}
	if t.at >= t.within.End {
		t.add(never, never, 0) // closes the open step
	}
	return t.steps
}

// add gives a value to the next positions.
func (t *Track) add(start, end int64, value float64) {
	if t.open.Value != value || t.open.End != start {
		if t.open.Value != 0 {
			t.steps = append(t.steps, Step{t.open.Start - t.record.Start, t.open.End - t.record.Start, t.open.Value})
		}
		t.open.Start, t.open.Value = start, value
	}
	t.open.End = end
}

func (t *Track) addLongest(v *View) {
	runs := t.sweep.Next(v)
	for _, run := range runs {
		t.add(t.record.Start+run.Start, t.record.Start+run.End, float64(run.Answer.Len()))
	}
	if len(runs) == 0 {
		t.at = t.within.End
	}
}

// addMinUnique adds some positions of one segment. The shortest unique substring
// that starts at a position is the LLR there and one symbol more.
func (t *Track) addMinUnique(v *View) {
	if t.at >= t.segment.End {
		if t.segment = v.NextSegment(t.at); t.segment.Len() == 0 {
			t.segment = nowhere
		}
		t.at = max(t.at, t.segment.Start)
		return
	}
	// Spreading the ends out first spares each position a branch that cannot be predicted.
	var spread [stepBatch]int64
	ends := spread[:min(t.segment.End-t.at, t.within.End-t.at, stepBatch)]
	t.spreadEnds(v, ends)
	llrEnd, p := t.llrEnd, t.at
	for _, end := range ends {
		if llrEnd = max(llrEnd, end, p); llrEnd < t.segment.End {
			t.add(p, p+1, float64(llrEnd+1-p))
		}
		p++
	}
	t.llrEnd, t.at = llrEnd, p
}

// spreadEnds sets ends[i] to the end of the useful LLR that starts at t.at+i.
// Those that start earlier count as starting at t.at.
func (t *Track) spreadEnds(v *View, ends []int64) {
	for {
		for i, llr := range t.llrs {
			if llr.Start-t.at >= int64(len(ends)) {
				t.llrs = t.llrs[i:]
				return
			}
			ends[max(llr.Start-t.at, 0)] = llr.End
		}
		if t.llrs = t.scan.Next(v); len(t.llrs) == 0 {
			return
		}
	}
}

// addMappability goes as far as the count keeps its slope.
func (t *Track) addMappability(v *View) {
	if t.at >= t.enters.End {
		t.enters = t.entering.next(v)
	}
	if t.at >= t.leaves.End {
		run := t.leaving.next(v)
		t.leaves = Span{run.Start + t.k, run.End + t.k}
	}
	entering, enteringUntil := t.enters.indicator(t.at)
	leaving, leavingUntil := t.leaves.indicator(t.at)
	slope, stop := entering-leaving, min(enteringUntil, leavingUntil, t.within.End)
	switch k := float64(t.k); {
	case t.at < t.within.Start:
		stop = min(stop, t.within.Start)
	case slope == 0:
		t.add(t.at, stop, float64(t.count)/k)
	default:
		stop = min(stop, t.at+stepBatch)
		for p, count := t.at, t.count+slope; p < stop; p, count = p+1, count+slope {
			t.add(p, p+1, float64(count)/k)
		}
	}
	t.at, t.count = stop, t.count+slope*(stop-t.at)
}

// indicator returns 1 if p is in s and 0 if it is before s, and where that
// stops being so.
func (s Span) indicator(p int64) (inside, until int64) {
	if p < s.Start {
		return 0, s.Start
	}
	return 1, s.End
}

// addCovered adds the first n positions of each K-mer in the next unique run.
func (t *Track) addCovered(v *View, n int64) {
	run := t.entering.next(v)
	start, end := max(run.Start, t.at, t.within.Start), min(run.End+n-1, t.within.End)
	if start < end {
		t.add(start, end, 1)
	}
	t.at = end
}
