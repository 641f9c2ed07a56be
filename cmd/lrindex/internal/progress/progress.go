// Package progress shows how far a long job has come: as a bar on a terminal,
// and as an occasional plain line in a log.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
)

// A log gets its first line after firstLine. The pause then doubles, up to
// longestPause, so a short job logs nothing and a long one little.
const (
	firstLine    = 10 * time.Second
	longestPause = 80 * time.Second
)

// A Display shows one stage of a job at a time. It is safe for concurrent use.
type Display struct {
	messages io.Writer
	stop     func()

	mu    sync.Mutex
	stage stage
}

// New returns the Display that suits standard error.
func New() *Display {
	// A bar draws nothing on a terminal of no size, as some containers give.
	if _, rows, err := term.GetSize(int(os.Stderr.Fd())); err == nil && rows > 0 && os.Getenv("TERM") != "dumb" {
		return NewBar(os.Stderr)
	}
	return NewLog(os.Stderr)
}

// NewBar returns a Display that draws a bar on a terminal.
func NewBar(terminal io.Writer) *Display {
	d := new(Display)
	screen := mpb.New(mpb.WithOutput(terminal), mpb.WithWidth(30), mpb.WithRefreshRate(100*time.Millisecond))
	bar := screen.AddBar(0,
		mpb.PrependDecorators(decor.Any(func(decor.Statistics) string { return d.current().name })),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return d.current().status() })),
		mpb.BarFillerMiddleware(d.fillFromStage),
	)
	d.messages = screen
	d.stop = func() {
		bar.Abort(true)
		screen.Wait()
	}
	return d
}

// fillFromStage makes a bar draw the current stage, and nothing if its size is
// unknown.
func (d *Display) fillFromStage(bar mpb.BarFiller) mpb.BarFiller {
	return mpb.BarFillerFunc(func(w io.Writer, stats decor.Statistics) error {
		s := d.current()
		if s.total == 0 {
			return nil
		}
		stats.Current, stats.Total = s.done, s.total
		return bar.Fill(w, stats)
	})
}

// NewLog returns a Display that writes plain lines.
func NewLog(log io.Writer) *Display {
	stop := make(chan struct{})
	d := &Display{messages: log, stop: func() { stop <- struct{}{} }}
	go func() {
		for pause := firstLine; ; pause = min(2*pause, longestPause) {
			select {
			case <-stop:
				return
			case <-time.After(pause):
				s := d.current()
				fmt.Fprintf(log, "%s%s %s\n", message.Prefix, s.name, s.status())
			}
		}
	}()
	return d
}

// Update records that done of total units of a stage are done. A total of 0 is
// unknown. A new name or total, or a step backwards, starts a new estimate.
func (d *Display) Update(name string, done, total int64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if name != d.stage.name || total != d.stage.total || done < d.stage.done {
		d.stage = stage{name: name, began: time.Now(), before: done}
	}
	d.stage.done, d.stage.total = done, total
}

func (d *Display) current() stage {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.stage
}

// Write prints whole lines without disturbing the bar.
func (d *Display) Write(lines []byte) (int, error) { return d.messages.Write(lines) }

// Close ends the display and erases the bar.
func (d *Display) Close() { d.stop() }

type stage struct {
	name        string
	began       time.Time
	before      int64 // units already done when it began
	done, total int64
}

// status gives the part done and, once a tenth of it shows the rate, the time left.
func (s stage) status() string {
	elapsed := time.Since(s.began)
	if s.total == 0 {
		return "for " + elapsed.Truncate(time.Second).String()
	}
	done := min(s.done, s.total)
	percent := fmt.Sprintf("%d%%", 100*done/s.total)
	if done-s.before <= s.total/10 || done == s.total || elapsed < time.Second/2 {
		return percent
	}
	left := time.Duration(float64(elapsed) * float64(s.total-done) / float64(done-s.before))
	return fmt.Sprintf("%s, about %v left", percent, max(time.Second, left.Round(time.Second)))
}
