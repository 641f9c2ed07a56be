package bucket

// settleTails settles the suffixes that meet a break within a bucket's prefix.
// They are in no bucket.
func (w *worker) settleTails() {
	for _, segment := range w.text.segmentsIn(w.stripe) {
		end := min(segment.End, w.stripe.End, w.text.Forward)
		for p := max(segment.End-int64(w.prefix)+1, segment.Start, w.stripe.Start); p < end; p++ {
			if w.sorter.share.holds(w.text, p, segment.End-p) {
				w.settleShallow(p, p == segment.Start, segment.End-p)
			}
		}
	}
}

// settleShallow settles a forward suffix that shares no bucket with another,
// from the counts alone. It has room symbols, and first says that it begins a
// segment.
func (w *worker) settleShallow(p int64, first bool, room int64) {
	n := min(room, int64(w.prefix)-1)
	for n > 0 && !w.repeated(p, n) {
		n--
	}
	if n > 0 && (first || !w.repeated(p-1, n+1)) {
		w.mark(p, n)
	}
}

// repeated reports whether the n symbols at p occur twice.
func (w *worker) repeated(p, n int64) bool {
	return w.counts.ofLength[n][w.text.at(p)>>(64-uint64(n)*w.symbolBits)] > 1
}
