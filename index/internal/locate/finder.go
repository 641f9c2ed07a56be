package locate

import (
	"context"
	"slices"
)

// widestWindow is the most starts in a window. The scan's bitmaps for that many
// fit the first-level cache.
const widestWindow = 1 << 15

// A Finder is one thread's part of a Search: it finds the sites of one chunk
// after another.
type Finder struct {
	search *Search
	chunk  chunk
	next   int64 // the first start of the chunk still to search
	piece  int   // the first that may hold it or a later one
	width  int64 // of the next window

	window startWindow
	sorter candidateSorter
	scan   scanBuffers
	seeds  seedBuffers
	long   map[*probe]*longState
}

// A startWindow, or just a window, is some consecutive starts of a chunk, and
// their candidates.
type startWindow struct {
	ctx        context.Context // of the chunk's search
	text       codes
	from, to   int64
	candidates []candidate
	room       int // a filter gives up once there are more candidates
}

// A candidate is a start, counted from its window's, above the number of a
// probe. So candidates sort into the order of sites. Below both is a verdict: 0,
// or the site's mismatches plus one, if the filter has counted them all.
type candidate uint64

const verdictBits = 3

func (w *startWindow) candidate(start int64, probe uint32) candidate {
	return candidate(start-w.from)<<32 | candidate(probe<<verdictBits)
}

// settled returns c with the verdict that it has some mismatches.
func (c candidate) settled(mismatches uint32) candidate { return c | candidate(mismatches+1) }

func (w *startWindow) holds(start int64) bool { return uint64(start-w.from) < uint64(w.to-w.from) }

// overflows reports whether the window must be narrowed. One start never needs
// that, since its candidates are bounded by the size of the tables.
func (w *startWindow) overflows() bool { return len(w.candidates) > w.room && w.to-w.from > 1 }

// abandoned reports whether a filter should give up on the window.
func (w *startWindow) abandoned() bool { return w.overflows() || w.ctx.Err() != nil }

// Load reads a chunk of s from the source, which must be of the text of s. Once
// ctx has ended, Next returns at once, and may leave out sites.
func (f *Finder) Load(ctx context.Context, s *Search, source Source, chunk int64) error {
	f.search, f.next, f.piece, f.width = s, firstStart, 0, widestWindow
	f.window.ctx, f.long = ctx, map[*probe]*longState{}
	text := s.text
	text.Source = source
	return f.chunk.load(ctx, s, text, s.starts(chunk))
}

// Done reports whether the chunk has been searched to its end.
func (f *Finder) Done() bool { return f.next >= f.startsEnd() }

func (f *Finder) startsEnd() int64 {
	if n := len(f.chunk.pieces); n > 0 {
		return f.chunk.pieces[n-1].startsEnd
	}
	return 0
}

// Next appends the sites of the next window, in order. Where sites are dense it
// narrows the window, so their number is bounded by that of the probes and a
// constant.
func (f *Finder) Next(sites []Site) []Site {
	w := &f.window
	w.text, w.room = f.chunk.codes, f.search.room
	for {
		w.from, w.to, w.candidates = f.next, min(f.next+f.width, f.startsEnd()), w.candidates[:0]
		if f.filter(); w.ctx.Err() != nil {
			return sites
		}
		if !w.overflows() {
			break
		}
		f.width = (w.to - w.from) / 2
	}
	if len(w.candidates) < w.room/4 {
		f.width = min(2*f.width, widestWindow)
	}
	f.next = w.to
	return f.confirm(sites, slices.Compact(f.sorter.sort(w.candidates)))
}

func (f *Finder) filter() {
	f.search.scan.filter(&f.window, &f.scan)
	for _, table := range f.search.tables {
		if f.window.abandoned() {
			return
		}
		table.filter(&f.window, &f.seeds)
	}
}

// confirm appends the candidates that are sites.
func (f *Finder) confirm(sites []Site, candidates []candidate) []Site {
	for i, c := range candidates {
		start, p := f.window.from+int64(c>>32), &f.search.probes[uint32(c)>>verdictBits]
		if ended(f.window.ctx, i) || p.length >= longProbe && f.window.ctx.Err() != nil {
			break
		}
		for start >= f.chunk.pieces[f.piece].startsEnd {
			f.piece++
		}
		in := &f.chunk.pieces[f.piece]
		if start < in.start || start+p.length > in.end || p.length > in.longest {
			continue
		}
		n := int(c%(1<<verdictBits)) - 1
		ok := n >= 0
		if !ok {
			n, ok = f.compare(p, start)
		}
		if ok {
			sites = append(sites, Site{start + in.toText, p.query, uint8(n), p.reverse})
		}
	}
	return sites
}

// longProbe is the length from which it pays to remember earlier comparisons.
const longProbe = 1024

// A longState is what a long probe's comparisons in this chunk have shown.
type longState struct {
	twoWay twoWayState    // if the probe is exact
	last   lastComparison // if not
}

func (f *Finder) compare(p *probe, start int64) (mismatches int, ok bool) {
	text, most := f.chunk.codes, f.search.mismatches
	if p.length < longProbe {
		mismatches = p.mismatches(text, start, &f.search.fields, most)
		return mismatches, mismatches <= most
	}
	state := f.long[p]
	if state == nil {
		state = new(longState)
		f.long[p] = state
	}
	if p.exact != nil {
		return 0, p.exact.occursAt(text, start, &state.twoWay)
	}
	if !state.last.moveTo(text, start, p.length) {
		state.last.mismatches = p.mismatches(text, start, &f.search.fields, most)
	}
	return state.last.mismatches, state.last.mismatches <= most
}
