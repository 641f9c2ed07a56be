package mismatch

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/packed"
	"github.com/lrindex/lrindex/index"
)

// A shape is the seeds whose two blocks are equally far apart. A seed's place
// is where its first block starts.
//
//	|<-------------- span -------------->|
//	| bases |     | ...  |       | bases |     |
//	|<-- block -->|              |
//	|<------- apart blocks ----->|
type shape struct {
	minLength int64
	blocks    int
	block     int64 // a block's length
	apart     int   // from 1 to blocks-1
	bases     int64 // how much of each block a seed takes
}

func newShape(mismatches int, minLength int64, apart int) shape {
	block := minLength / int64(mismatches+2)
	return shape{minLength, mismatches + 2, block, apart, min(block, packed.WindowBits/2)}
}

// firsts is how many blocks can be the first of such a seed.
func (s *shape) firsts() int { return s.blocks - s.apart }

func (s *shape) second() int64 { return int64(s.apart) * s.block }

func (s *shape) span() int64 { return s.second() + s.bases }

// The seeds of a shape are cut into slices by sliceBits parities. Each is of two
// bases that lie equally far from the seed's two ends, so a seed and its reverse
// complement are in one slice. Unlike a hash, a parity is computed for 64 places
// at once, which makes it cheap to scan the text in every pass.
const (
	sliceBits = 10
	allSlices = 1 << sliceBits
)

// A sliceRange is the slices from one number up to another.
type sliceRange struct{ from, to int }

func (r sliceRange) len() int { return r.to - r.from }

// share returns the slices that one of so many parts does. Runs of one base are
// in slice 0 of every shape, so each shape deals from another part on.
func (s *shape) share(part, parts int) sliceRange {
	n := int64(max(parts, 1))
	turn := (int64(part) + int64(s.apart-1)*n/int64(s.blocks-1)) % n
	return sliceRange{int(turn * allSlices / n), int((turn + 1) * allSlices / n)}
}

// filterWords is how many words of places are filtered at a time.
const filterWords = 256

// A sliceFilter finds the places of the seeds in some slices.
type sliceFilter struct {
	places, belowFrom, belowTo, parity [filterWords]uint64
}

// find returns a bit for each of 64*filterWords places from start, a multiple of
// 64, on the forward strand. It is set if a seed of the slices is there.
func (v *sliceFilter) find(t *text, s *shape, slices sliceRange, start int64) []uint64 {
	end := min(start+64*filterWords, t.Forward-s.span())
	if end <= start {
		return nil
	}
	n := int(end-start+63) / 64
	places, belowFrom, belowTo, parity := v.places[:n], v.belowFrom[:n], v.belowTo[:n], v.parity[:n]
	clear(places)
	for _, segment := range t.SegmentsIn(index.Span{Start: start, End: end}) {
		if segment.Len() >= s.minLength {
			setBits(places, max(segment.Start, start)-start, min(segment.End-s.span()+1, end)-start)
		}
	}
	// Compare each slice's number with both ends of the range, from the lowest
	// bit that either has.
	clear(belowFrom)
	clear(belowTo)
	for bit := bits.TrailingZeros(uint(slices.from | slices.to)); bit < sliceBits; bit++ {
		inset := int64(bit/2) % s.bases
		t.planes.parities(parity, bit%2, start+inset, start+s.span()-1-inset)
		compareBit(belowFrom, parity, slices.from>>bit&1)
		compareBit(belowTo, parity, slices.to>>bit&1)
	}
	belowAll := -uint64(slices.to >> sliceBits)
	for i := range places {
		places[i] &= (belowTo[i] | belowAll) &^ belowFrom[i]
	}
	return places
}

// parities sets dst to the exclusive or of one plane from a and from b.
func (t planes) parities(dst []uint64, plane int, a, b int64) {
	x, y := t[a/64*2+int64(plane):], t[b/64*2+int64(plane):]
	for i := range dst {
		dst[i] = join(x[2*i], x[2*i+2], a) ^ join(y[2*i], y[2*i+2], b)
	}
}

// compareBit brings below, which says which numbers are less than a limit, up
// to date with one higher bit of the numbers and of the limit.
func compareBit(below, numbers []uint64, limit int) {
	set := -uint64(limit)
	for i, x := range numbers[:len(below)] {
		below[i] = below[i]&^x | set&(below[i]|^x)
	}
}

func setBits(words []uint64, from, to int64) {
	for from < to {
		n := min(to-from, 64-from%64)
		words[from/64] |= lowBits(n) << (from % 64)
		from += n
	}
}

// mirror returns the place of a seed's reverse complement.
func (s *shape) mirror(t *packed.Text, place int64) int64 { return t.Len - s.span() - place }

// listBits sets dst to start plus the number of each set bit of words, until it
// has at least enough, and returns it and how many words that took. It needs
// room for 72 more.
func listBits(dst []int64, words []uint64, start int64, enough int) (_ []int64, taken int) {
	n := 0
	dst = dst[:cap(dst)]
	for ; taken < len(words) && n < enough; taken, start = taken+1, start+64 {
		// Going four at a time, past the last bit, spares most mispredictions.
		word, at := words[taken], n
		for n += bits.OnesCount64(word); at < n; at += 4 {
			four := (*[4]int64)(dst[at:])
			four[0], word = start+int64(bits.TrailingZeros64(word)), word&(word-1)
			four[1], word = start+int64(bits.TrailingZeros64(word)), word&(word-1)
			four[2], word = start+int64(bits.TrailingZeros64(word)), word&(word-1)
			four[3], word = start+int64(bits.TrailingZeros64(word)), word&(word-1)
		}
	}
	return dst[:n], taken
}
