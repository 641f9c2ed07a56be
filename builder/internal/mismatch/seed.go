package mismatch

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/tier"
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
	return shape{minLength, mismatches + 2, block, apart, min(block, corpus.WindowBits/2)}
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

// head returns the first slices of r that a filter can find at once: as many as a
// power of two, up to most, that start at a multiple of their number.
func (r sliceRange) head(most int) sliceRange {
	if r.len() == 0 {
		return r
	}
	n := 1 << min(bits.Len(uint(min(most, r.len())))-1, bits.TrailingZeros(uint(r.from)))
	return sliceRange{r.from, r.from + n}
}

// paired returns where in a seed the two bases are whose high bits give one parity,
// an even one, and whose low bits give the next.
func (s *shape) paired(parity int) (a, b int64) {
	inset := int64(parity/2) % s.bases
	return inset, s.span() - 1 - inset
}

// sliceAt returns the slice of the seed at a place.
func (s *shape) sliceAt(t planes, place int64) (slice int) {
	for parity := 0; parity < sliceBits; parity += 2 {
		a, b := s.paired(parity)
		differ := t.base(place+a) ^ t.base(place+b)
		slice |= int(differ>>1|differ&1<<1) << parity
	}
	return slice
}

// A stretch is the places that are filtered at a time.
const (
	filterWords = 256
	stretchLen  = 64 * filterWords
)

// A sliceFilter finds the places of the seeds in some slices.
type sliceFilter struct {
	places [filterWords]uint64
	wrong  [2 * (filterWords + 1)]uint64 // laid out as the planes are
}

// find returns a bit for each place of the stretch from start, a multiple of 64, on
// the forward strand. It is set if a seed of the slices, which are a head, is there.
func (f *sliceFilter) find(t *text, s *shape, slices sliceRange, start int64) []uint64 {
	end := min(start+stretchLen, t.Forward-s.span())
	if end <= start {
		return nil
	}
	n := int(end-start+63) / 64
	places, wrong := f.places[:n], f.wrong[:2*n]
	clear(places)
	for _, segment := range t.SegmentsIn(index.Span{Start: start, End: end}) {
		if segment.Len() >= s.minLength {
			setBits(places, max(segment.Start, start)-start, min(segment.End-s.span()+1, end)-start)
		}
	}
	// The slices agree in their parities from this one up.
	lowest := bits.TrailingZeros(uint(slices.len()))
	clear(wrong)
	for parity := lowest &^ 1; parity < sliceBits; parity += 2 {
		a, b := s.paired(parity)
		want := window{-uint64(slices.from >> parity & 1), -uint64(slices.from >> (parity + 1) & 1)}
		t.markWrongParities(wrong, start+a, start+b, want, -uint64(one(parity >= lowest)))
	}
	for i := range places {
		places[i] &^= wrong[2*i] | wrong[2*i+1]
	}
	return places
}

// markWrongParities sets the bits of wrong where the exclusive or of the planes from
// a and from b is not as wanted. Those of the high plane are masked.
func (t *text) markWrongParities(wrong []uint64, a, b int64, want window, highMask uint64) {
	x, y := t.planes[a/64*2:], t.planes[b/64*2:]
	if t.kernels >= tier.AVX2 {
		markWrongParitiesAVX2(wrong, x, y, a%64, b%64, want, highMask)
		return
	}
	for i := 0; i+1 < len(wrong); i += 2 {
		x, y := (*[4]uint64)(x[i:]), (*[4]uint64)(y[i:])
		wrong[i] |= (join(x[0], x[2], a) ^ join(y[0], y[2], b) ^ want.high) & highMask
		wrong[i+1] |= join(x[1], x[3], a) ^ join(y[1], y[3], b) ^ want.low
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
func (s *shape) mirror(t *corpus.Text, place int64) int64 { return t.Len - s.span() - place }

// isPalindrome reports whether the seed at a place is its own reverse complement.
func (s *shape) isPalindrome(t *text, place int64) bool {
	return t.planes.at(place).differences(t.planes.at(s.mirror(t.Text, place)))&lowBits(s.bases) == 0
}

// listBits sets dst to start plus the number of each set bit of words, until it
// has at least enough, and returns their number and how many words that took.
// It needs room for 72 more, and at least one word.
func listBits(dst []int64, words []uint64, start int64, enough int) (n, taken int) {
	for ; taken < len(words) && n < enough; taken, start = taken+1, start+64 {
		// Going four at a time, past the last bit, spares most mispredictions.
		word, at := words[taken], n
		n += bits.OnesCount64(word)
		for more := true; more; at, more = at+4, word != 0 {
			four := (*[4]int64)(dst[at:])
			four[0], word = start+int64(bits.TrailingZeros64(word)), word&(word-1)
			four[1], word = start+int64(bits.TrailingZeros64(word)), word&(word-1)
			four[2], word = start+int64(bits.TrailingZeros64(word)), word&(word-1)
			four[3], word = start+int64(bits.TrailingZeros64(word)), word&(word-1)
		}
	}
	return n, taken
}
