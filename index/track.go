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

const (
	// stepBatch is enough steps to outweigh the cost of a call.
	stepBatch = 256

	// Next returns fewer once they span stepBatchSpan positions, so that one
	// call does not read much of the index.
	stepBatchSpan = 1 << 22
)

// A Track reads the steps of a track in order, some at a time. It is large, and
// can be used again. It is not safe for concurrent use.
//
// Each kind of track is a source of ramps (ramp.go). A Track spells them out as
// steps, or adds them up over windows (mean.go).
type Track struct {
	record, within Span
	window         int64   // the positions that a mean is over, or 0 for no means
	lowest         int64   // the least height that is not left out
	divisor        float64 // turns a ramp's heights into values

	at    int64  // the positions before it are done
	ramps []ramp // from source, not yet done
	steps []Step

	since, height int64 // of the last step, which has no end yet; -1 is no height

	source      rampSource // one of the next four, or nil once it has no more
	longest     longestRamps
	minUnique   minUniqueRamps
	mappability mappabilityRamps
	covered     coveredRamps
	buffer      []ramp // for source to fill
}

// Reset is ResetWith for no window and no zeros.
//
// Deprecated: Use reader.Record.Track.
func (t *Track) Reset(record, within Span, kind TrackKind, k int64) {
	t.ResetWith(record, within, kind, k, 0, false)
}

// ResetWith starts t on within, a part of record. The kinds that have a K take k,
// which must be positive. With a positive window, each step is the mean over that
// many positions, counted from the record's start. With zeros, no position is
// left out.
func (t *Track) ResetWith(record, within Span, kind TrackKind, k, window int64, zeros bool) {
	t.record, t.within, t.window, t.lowest, t.divisor = record, within, min(window, record.Len()), 1, 1
	if zeros {
		t.lowest = 0
	}
	t.at, t.ramps, t.height = within.Start, nil, -1
	if t.window > 0 && within.Len() > 0 {
		// A mean takes in its whole window, however little of that is asked for.
		within = Span{t.windowAt(within.Start).Start, t.windowAt(within.End - 1).End}
		t.at = within.Start
	}
	switch {
	case kind == TrackLongest:
		t.source = t.longest.reset(record, within)
	case kind == TrackMinUnique:
		t.source = t.minUnique.reset(record, within)
	case k > record.Len() || within.Len() == 0:
		t.source = nil
	case kind == TrackMappability:
		t.source, t.divisor = t.mappability.reset(record, within, k), float64(k)
	case kind == TrackMappable:
		t.source = t.covered.reset(record, within, k, k)
	default:
		t.source = t.covered.reset(record, within, k, 1)
	}
}

// Next returns the next steps, counted from the record's start, or none at the
// end. They are valid until the next call. Unless [Track.ResetWith] asked
// otherwise, neighbours with equal values are merged, and positions whose value
// is zero or undefined are left out.
func (t *Track) Next(v *View) []Step {
	t.steps = t.steps[:0]
	for far := t.at + stepBatchSpan; t.at < t.within.End && len(t.steps) < stepBatch; {
		if t.at >= far && len(t.steps) > 0 {
			break
		}
		if t.window > 0 {
			t.addMean(v)
		} else {
			t.addSteps(v)
		}
	}
	return t.steps
}

// refill makes sure that t has a ramp. After the source's last comes one that
// no position reaches.
func (t *Track) refill(v *View) {
	if len(t.ramps) > 0 {
		return
	}
	if t.source != nil {
		t.ramps = t.source.next(v, t.buffer[:0])
	}
	if len(t.ramps) == 0 {
		t.source, t.ramps = nil, append(t.buffer[:0], ramp{Span: nowhere})
	}
	t.buffer = t.ramps
}

// addSteps spells out some ramps, and the zeros between them.
func (t *Track) addSteps(v *View) {
	t.refill(v)
	for len(t.ramps) > 0 && t.at < t.within.End && len(t.steps) < stepBatch {
		switch r := &t.ramps[0]; {
		case t.at >= r.End:
			t.ramps = t.ramps[1:]
		case t.at < r.Start:
			t.change(t.at, 0)
			t.at = min(r.Start, t.within.End)
		case r.slope == 0:
			t.change(t.at, r.height)
			t.at = r.End
		default:
			t.addSloping(r)
		}
	}
	if t.at >= t.within.End {
		t.change(t.at, -1) // ends the last step
	}
}

// addSloping adds some of a ramp that slopes. Each position after the first ends
// the step before it, so those need no comparison; and none of those steps is 0,
// since a ramp can only fall to 0 at its last position.
func (t *Track) addSloping(r *ramp) {
	height, end := r.heightAt(t.at), min(r.End, t.at+stepBatch)
	t.change(t.at, height)
	steps, start := t.steps, t.since-t.record.Start
	for p := t.at + 1; p < end; p++ {
		steps = append(steps, Step{start, p - t.record.Start, float64(height) / t.divisor})
		start, height = p-t.record.Start, height+r.slope
	}
	t.steps, t.at, t.since, t.height = steps, end, start+t.record.Start, height
}

// change says that the track has a height from position p on.
func (t *Track) change(p, height int64) {
	if height != t.height {
		if t.height >= t.lowest {
			t.steps = append(t.steps, Step{t.since - t.record.Start, p - t.record.Start, float64(t.height) / t.divisor})
		}
		t.since, t.height = p, height
	}
}
