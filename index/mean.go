package index

// windowAt returns the window that holds position p. Windows are counted from
// the record's start, so only the last one can be short.
func (t *Track) windowAt(p int64) Span {
	start := p - (p-t.record.Start)%t.window
	return Span{start, min(start+t.window, t.record.End)}
}

// addMean adds the step of the window that starts at t.at, clipped to t.within.
func (t *Track) addMean(v *View) {
	window := Span{t.at, min(t.at+t.window, t.record.End)}
	mean := t.sumUpTo(v, window.End) / (t.divisor * float64(window.Len()))
	start, end := max(window.Start, t.within.Start), min(window.End, t.within.End)
	t.steps = append(t.steps, Step{start - t.record.Start, end - t.record.Start, mean})
	t.at = window.End
}

// sumUpTo uses up the ramps before position end, and returns the sum of their
// heights. It takes constant time for each ramp, however long.
func (t *Track) sumUpTo(v *View, end int64) float64 {
	var twice float64
	for {
		t.refill(v)
		for i := range t.ramps {
			r := &t.ramps[i]
			if r.End <= end {
				twice += r.twiceSum()
				continue
			}
			if r.Start < end {
				head := ramp{Span{r.Start, end}, r.height, r.slope}
				twice += head.twiceSum()
				r.Start, r.height = end, r.heightAt(end)
			}
			t.ramps = t.ramps[i:]
			return twice / 2
		}
		t.ramps = nil
	}
}

// twiceSum returns twice the sum of r's heights. That can exceed 64 bits, so it
// is a float, which is exact up to 2^53. The outer conversion forbids a fused
// multiply-add, whose rounding would differ between CPUs.
func (r *ramp) twiceSum() float64 {
	return float64(float64(r.Len()) * float64(r.height+r.heightAt(r.End-1)))
}
