package index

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

// touchLong starts the cache misses of the spans that a vector kernel left,
// most of which have long answers: first in the directory, then in the table.
func (v *View) touchLong(record Span, spans []Span, deferred []uint16) {
	if !vector {
		return
	}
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
	if vector {
		return answerVector(b, hits, spans)
	}
	return answerPortable(b, hits, spans)
}

// answerPortable leaves every span, but first touches their lines. That loop
// is so short that many cache misses overlap, as they do with a prefetch.
func answerPortable(b *batch, _, spans []Span) (deferred int) {
	var touched byte
	for i, s := range spans {
		touched |= b.lines.touch((b.record.Start + s.Start) / linePositions * lineSize)
		b.deferred[i] = uint16(i)
	}
	keep(touched)
	return len(spans)
}

// keep stops the compiler from dropping the loads that made its argument.
//
//go:noinline
func keep(byte) {}
