package bucket

// An oversized group is never held in memory. It is the suffixes of a bucket
// that share depth symbols with the one at anchor, and is found anew by each scan
// of the text.
type oversized struct {
	bucket        int
	anchor, depth int64
}

// wholeBucket is the anchor of a group that is all of its bucket.
const wholeBucket = -1

// A member is a suffix of an oversized group.
type member struct {
	start, room int64
	level       int64 // symbols shared with the anchor, from the suffix's start
	class       uint64
}

// scan gives visit the members of g in the worker's stripe, in batches, each
// followed no further than limit.
func (w *worker) scan(g oversized, limit int64, visit func([]member)) {
	w.meter.add(w.stripe.Len() / 16)
	if g.anchor != wholeBucket {
		w.matcher.reset(g.anchor, w.counts.prefix())
	}
	members, n := make([]member, 256), 0
	for suffixes := range w.stripe.Suffixes(w.meter.ctx, g.bucket, g.bucket+1) {
		if w.meter.add(turnWork + scanWork*int64(len(suffixes.Offsets))); !w.meter.proceed(0) {
			return
		}
		for _, offset := range suffixes.Offsets {
			p, level := suffixes.Base+int64(offset), g.depth
			room := suffixes.Segment.End - p
			if g.anchor != wholeBucket {
				if !w.meter.proceed(0) { // One match can be long.
					return
				}
				if level = w.matcher.match(p, min(room, limit)); level < g.depth {
					continue
				}
			}
			// A literal would be copied by wide loads, which wait for its stores.
			m := &members[n]
			m.start, m.room, m.level, m.class = p, room, level, w.classAt(suffixes.Segment, p)
			if n++; n == len(members) {
				visit(members)
				n = 0
			}
		}
	}
	visit(members[:n])
}
