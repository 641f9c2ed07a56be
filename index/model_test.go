package index

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
)

// These tests draw LLRc itself rather than a text, which reaches shapes that a
// text short enough for brute force cannot. Package reader tests real texts.

// A model is one record and its LLRc as a plain array.
type model struct {
	length int64 // of the record
	llrs   []Span

	minLength int64 // if not 0, the index is of DNA, with one mismatch
}

// A shape is how a stretch of LLRc is drawn: the widest step between starts,
// and the range of lengths.
type shape struct{ step, shortest, longest int64 }

var shapes = []shape{
	{3, 10, 20},    // like DNA
	{40, 1, 6},     // with uncovered positions
	{1, 1, 1},      // every position its own LLR
	{1, 63, 63},    // the fullest window, all tied
	{1, 64, 64},    // the same, all long
	{2, 28, 36},    // around MinCopyLength
	{3, 58, 70},    // around MinLongLength
	{30, 100, 135}, // around the longest that a window shows whole
	{1, 300, 300},  // depths past 255
	{3, 600, 620},  // many blocks of the RMQ
	{900, 5, 3000}, // past a chunk and a directory's step
}

func randomModel(r *rand.Rand, length int64) model {
	m := model{length: length}
	for last := (Span{-1, 0}); ; {
		s := shapes[r.IntN(len(shapes))]
		for range 1 + r.IntN(1<<r.IntN(10)) {
			start := last.Start + 1 + r.Int64N(s.step)
			end := start + s.shortest + r.Int64N(s.longest-s.shortest+1)
			if end <= last.End {
				// Either stay under the last LLR, or leave it behind.
				if end = last.End + 1; r.IntN(4) == 0 {
					start = max(start, end-s.shortest)
				}
			}
			if end > length {
				return m
			}
			last = Span{start, end}
			m.llrs = append(m.llrs, last)
		}
	}
}

// eachModel runs test on seeded models of many sizes.
func eachModel(t *testing.T, count int, test func(t *testing.T, r *rand.Rand, m model)) {
	if testing.Short() {
		count = count/10 + 1
	}
	for seed := range count {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		if test(t, r, randomModel(r, 1+r.Int64N(12000>>r.IntN(4)))); t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

func (m model) record() Span { return Span{0, m.length} }

func (m model) text() *Text {
	t := &Text{
		Alphabet: Bytes, Letters: []byte("a"), Bits: 1, Len: m.length + 1,
		Segments: []Span{m.record()},
		Starts:   []int64{0, m.length + 1},
		Names:    []byte("m"), NameStarts: []int64{0, 1},
	}
	if m.minLength > 0 {
		t.Alphabet, t.Letters, t.Bits = DNA, []byte("ACGT"), 2
	}
	return t
}

// copies invents the count and the other start of an LLR.
func (m model) copies(llr Span) (count, other int64) {
	return 2 + llr.Start%5, (llr.Start + 1) % (m.length - llr.Len() + 1)
}

func (m model) marks() []uint64 {
	marks := make([]uint64, 2*((m.length+1)/64+1))
	for _, llr := range m.llrs {
		marks[llr.Start/64*2] |= 1 << (llr.Start % 64)
		marks[(llr.End-1)/64*2+1] |= 1 << ((llr.End - 1) % 64)
	}
	return marks
}

func (m model) repeats(lean bool) (repeats []Repeat) {
	for _, llr := range m.llrs {
		if llr.Len() >= MinLongLength || !lean && llr.Len() >= MinCopyLength {
			count, other := m.copies(llr)
			repeats = append(repeats, NewRepeat(llr.Start, llr.Len(), count, other))
		}
	}
	return repeats
}

func (m model) parts(lean bool) []Part {
	t, u := m.text(), Useful{m.marks(), m.repeats(lean)}
	t.Packed = make([]byte, m.length/4+1)
	marks, _ := MarkParts(t, u.Marks)
	if m.minLength > 0 {
		u.Repeats = m.repeats(true)
		return slices.Concat(TextParts(t, lean), marks, MismatchParts(t, u, false, lean, 1, m.minLength))
	}
	return slices.Concat(TextParts(t, lean), marks, RepeatParts(t, u, false, lean))
}

func (m model) view() *View { return viewOf(encode(m.parts(false))) }

// encode fills each part a block at a time, over bytes that are not zero.
func encode(parts []Part) map[string][]byte {
	sections := map[string][]byte{}
	for _, p := range parts {
		data := slices.Repeat([]byte{0xa5}, int(p.Size))
		for off := int64(0); off < p.Size; off += BlockSize {
			p.Fill(data[off:min(off+BlockSize, p.Size)], off)
		}
		sections[p.Tag] = data
	}
	return sections
}

// lazySection is a section whose blocks hold what they should only once checked.
func lazySection(data []byte, fill func(dst []byte, off int64)) Section {
	size := int64(len(data))
	s := Section{Data: data, Checked: make([]atomic.Uint32, size/BlockSize/32+1)}
	s.Check = func(block int) error {
		off := int64(block) * BlockSize
		fill(s.Data[off:min(off+BlockSize, size)], off)
		s.Checked[block/32].Or(1 << (block % 32))
		return nil
	}
	return s
}

// viewOf returns a view on which a read that skips its check goes wrong.
func viewOf(sections map[string][]byte) *View {
	return NewView(func(tag string) (Section, bool) {
		data, ok := sections[tag]
		return lazySection(make([]byte, len(data)), func(dst []byte, off int64) { copy(dst, data[off:]) }), ok
	})
}

// firstEndingAfter returns the index of the first LLR whose End exceeds p.
func (m model) firstEndingAfter(p int64) int {
	i, _ := slices.BinarySearchFunc(m.llrs, p, func(llr Span, p int64) int {
		if llr.End > p {
			return 1
		}
		return -1
	})
	return i
}

// overlapping returns the LLRs that start before startBefore and end after
// endAfter.
func (m model) overlapping(startBefore, endAfter int64) []Span {
	llrs := m.llrs[m.firstEndingAfter(endAfter):]
	n := 0
	for n < len(llrs) && llrs[n].Start < startBefore {
		n++
	}
	return llrs[:n]
}

func (m model) allLongest(dst []Span, s Span) []Span {
	dst = dst[:0]
	for _, llr := range m.overlapping(s.Start+1, s.End-1) {
		if len(dst) > 0 && llr.Len() > dst[0].Len() {
			dst = dst[:0]
		}
		if len(dst) == 0 || llr.Len() == dst[0].Len() {
			dst = append(dst, llr)
		}
	}
	return dst
}

func (m model) longest(s Span) Span {
	var best Span
	for _, llr := range m.overlapping(s.Start+1, s.End-1) {
		if llr.Len() > best.Len() {
			best = llr
		}
	}
	return best
}

// randomSize favours the sizes at which a query changes its path.
func randomSize(r *rand.Rand) int64 {
	return []int64{1, 1 + r.Int64N(20), 1 + r.Int64N(64), 62 + r.Int64N(5), 1 + r.Int64N(700)}[r.IntN(5)]
}

func (m model) randomWithin(r *rand.Rand) Span {
	if r.IntN(2) == 0 {
		return m.record()
	}
	start := r.Int64N(m.length + 1)
	return Span{start, start + r.Int64N(m.length-start+1)>>r.IntN(8)}
}
