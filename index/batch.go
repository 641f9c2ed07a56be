package index

import "github.com/lrindex/lrindex/index/internal/tier"

// batchSize is how many spans a kernel takes at a time.
const batchSize = 512

// A batch is what a kernel needs to answer spans from their lines alone.
type batch struct {
	lines  Section // first, where the kernels look for it
	record Span

	// deferred lists the spans that it leaves: those that are invalid, whose line
	// is not yet checked, or whose answer is long.
	deferred [batchSize]uint16
}

// LongestBatch sets hits[i] to LongestIn(record, spans[i]). It stops at the
// first span that the record does not hold, and returns the number before it.
// hits may be spans itself.
func (v *View) LongestBatch(record Span, hits, spans []Span) (done int) {
	b := batch{lines: v.lines.Section, record: record}
	for ; done < len(spans); done += batchSize {
		n := min(batchSize, len(spans)-done)
		hits, spans := hits[done:][:n], spans[done:][:n]
		deferred := b.deferred[:b.answer(hits, spans)]
		v.touchLong(record, spans, deferred)
		for _, i := range deferred {
			if !(Span{0, record.Len()}).holds(spans[i]) {
				return done + int(i)
			}
			hits[i] = v.LongestIn(record, spans[i])
		}
	}
	return len(spans)
}

// touchLong starts the cache misses of the spans that a kernel deferred,
// most of which have long answers: first in the directory, then in the table.
func (v *View) touchLong(record Span, spans []Span, deferred []uint16) {
	var touched byte
	starts := &v.long.starts
	for _, i := range deferred {
		touched |= starts.touch((record.Start + spans[i].Start) / directoryStep * starts.width)
	}
	for _, i := range deferred {
		if x := spans[i].Start; 0 <= x && x < record.Len() {
			touched |= v.long.touch(starts.field((record.Start+x)/directoryStep, 0) * spanColumns * starts.width)
		}
	}
	keep(touched)
}

// answer returns the number of spans in b.deferred.
func (b *batch) answer(hits, spans []Span) (deferred int) {
	if kernels >= tier.AVX2 {
		return answerVector(b, hits, spans)
	}
	return answerPortable(b, hits, spans)
}

// answerPortable answers each span whose window is whole.
func answerPortable(b *batch, hits, spans []Span) (deferred int) {
	const burst = 64
	record := Span{0, b.record.Len()}
	for i, s := range spans {
		if i%burst == 0 {
			b.askForLines(spans[i:min(i+burst, len(spans))])
		}
		x := uint64(b.record.Start + s.Start)
		if n := uint(x / linePositions); record.holds(s) && s.Len() <= reach+1 && b.lines.checked(n/blockLines) {
			start, length := firstLongestPortable((*line)(b.lines.Data[n*lineSize:]), uint(x%linePositions), uint(s.Len()-1))
			if length == 0 {
				hits[i] = Span{}
				continue
			}
			if hit := windowSpan(s.Start, start, length); length != notInWindow && record.holds(hit) {
				hits[i] = hit
				continue
			}
		}
		b.deferred[deferred] = uint16(i)
		deferred++
	}
	return deferred
}

// askForLines starts the cache misses of some spans. Each is likely to miss the
// TLB too, and those misses overlap only in a loop as short as these.
func (b *batch) askForLines(spans []Span) {
	if canPrefetch {
		lines := b.lines.prefetcher()
		for _, s := range spans {
			lines.Prefetch(b.record.Start + s.Start)
		}
		return
	}
	var touched byte
	for _, s := range spans {
		touched |= b.lines.touch((b.record.Start + s.Start) / linePositions * lineSize)
	}
	keep(touched)
}

// keep stops the compiler from dropping the loads that made its argument.
//
//go:noinline
func keep(byte) {}
