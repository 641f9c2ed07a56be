package progress

import "time"

// A Late is a Display that is opened only if its job lasts, so that a short job
// costs nothing and shows no flicker. It is for one goroutine.
type Late struct {
	open    func() *Display
	due     time.Time
	display *Display
}

// After returns a Late that calls open at its first update after a delay.
func After(delay time.Duration, open func() *Display) *Late {
	return &Late{open: open, due: time.Now().Add(delay)}
}

// Update is like [Display.Update].
func (l *Late) Update(name string, done, total int64) {
	if l.display == nil && time.Now().Before(l.due) {
		return
	}
	if l.display == nil {
		l.display = l.open()
	}
	l.display.Update(name, done, total)
}

// Close ends the display, if there is one. Closing again does nothing.
func (l *Late) Close() {
	if l.display != nil {
		l.display.Close()
		l.display = nil
	}
}
