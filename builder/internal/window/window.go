// Package window cuts a stream of genomes into windows of a bounded size, so that
// a background of any length can be searched in fixed memory.
//
// Small genomes share a window, and a large one takes many. Where a window ends
// inside a segment, the next begins with the end of that segment again. No match
// is longer than the target's longest segment, so with that much overlap each
// match lies whole in some window, and each window can be searched by itself.
package window

import "github.com/lrindex/lrindex/index"

// A Window says what lies where in a Store.
type Window struct {
	Len int64

	// Segments are the runs of symbols without a break, ascending. At least one
	// position lies between two, and what the Store has there means nothing.
	Segments []index.Span

	// Genomes are those that lie in the window, wholly or in part, in order.
	Genomes []Genome

	// The positions from Carry to Len begin the next window. So a match that
	// starts at Carry or later need not be found in this one.
	Carry int64

	Last bool // whether Close delivers it
}

// A Genome is the part of one genome that lies in a window.
type Genome struct {
	Segments []index.Span // of the window's; there may be none
	Ends     bool         // if not, it is the last here and the first of the next window
}

// A Store holds the symbols of a window, in whatever form its search reads.
type Store interface {
	// Put writes symbols from a position on. Nothing after them need be kept.
	Put(at int64, symbols []byte)

	// Full takes a finished window, and moves its positions from Carry to Len to
	// the start of the next. w is the Store's until the next call of Full returns.
	Full(w *Window) error
}

// Options set the size of windows.
type Options struct {
	Size      int64 // the most positions in a window: more than Longest
	Longest   int64 // the length of the longest match possible, at least 1
	MinLength int64 // shorter segments are left out
}

// mostSpans is how many segments, and how many genomes, a window may have.
func (o Options) mostSpans() int { return int(min(o.Size/1024, 1<<20)) + 8 }

// Memory returns the bytes that a Cutter takes beside its Store.
func (o Options) Memory() int64 {
	const perSpan = 16 + 32 // a segment and a genome
	return 2 * perSpan * int64(o.mostSpans())
}

// A Cutter is given genomes, one after another, and fills a Store with them.
type Cutter struct {
	options Options
	store   Store

	filling, full *Window
	open          int64 // where the segment being written starts
	first         int   // the number of the current genome's first segment
}

// NewCutter returns a Cutter at the start of its first genome.
func NewCutter(store Store, o Options) *Cutter {
	newWindow := func() *Window {
		return &Window{Segments: make([]index.Span, 0, o.mostSpans()), Genomes: make([]Genome, 0, o.mostSpans())}
	}
	return &Cutter{options: o, store: store, filling: newWindow(), full: newWindow()}
}

// Write adds symbols, none of which is a break, to the current segment.
func (c *Cutter) Write(symbols []byte) error {
	for len(symbols) > 0 {
		if w := c.filling; w.Len >= c.options.Size || len(w.Segments) == cap(w.Segments)-1 {
			if err := c.cut(); err != nil {
				return err
			}
		}
		n := min(int64(len(symbols)), c.options.Size-c.filling.Len)
		c.store.Put(c.filling.Len, symbols[:n])
		c.filling.Len, symbols = c.filling.Len+n, symbols[n:]
	}
	return nil
}

// Break ends the current segment, if it has a symbol.
func (c *Cutter) Break() {
	w := c.filling
	if c.listOpen() {
		c.open = min(w.Len+1, c.options.Size)
	}
	w.Len = c.open
}

// listOpen lists the current segment if it is long enough, and reports whether.
func (c *Cutter) listOpen() bool {
	w := c.filling
	if w.Len-c.open < max(c.options.MinLength, 1) {
		return false
	}
	w.Segments = append(w.Segments, index.Span{Start: c.open, End: w.Len})
	return true
}

// EndGenome ends the current genome, which may be empty, and begins the next.
func (c *Cutter) EndGenome() error {
	c.Break()
	c.listGenome(true)
	if w := c.filling; len(w.Genomes) == cap(w.Genomes) {
		return c.deliver(w.Len)
	}
	return nil
}

func (c *Cutter) listGenome(ends bool) {
	w := c.filling
	w.Genomes = append(w.Genomes, Genome{w.Segments[c.first:], ends})
	c.first = len(w.Segments)
}

// Close delivers the last window. It must follow EndGenome.
func (c *Cutter) Close() error {
	if len(c.filling.Genomes) == 0 {
		return nil
	}
	c.filling.Last = true
	return c.deliver(c.filling.Len)
}

// cut delivers a window in the middle of a genome.
func (c *Cutter) cut() error {
	c.listOpen()
	c.listGenome(false)
	return c.deliver(max(c.open, c.filling.Len-c.options.Longest+1))
}

func (c *Cutter) deliver(carry int64) error {
	w := c.filling
	w.Carry = carry
	carried := w.Len - carry
	err := c.store.Full(w)
	c.filling, c.full, c.open, c.first = c.full, w, 0, 0
	*c.filling = Window{Len: carried, Segments: c.filling.Segments[:0], Genomes: c.filling.Genomes[:0]}
	return err
}
