package spotcheck

import (
	"bytes"
	"context"
	"math/bits"

	"github.com/lrindex/lrindex/index"
)

// A piece has at least this many starts, and more if there would otherwise be
// over mostPieces.
const (
	shortestPiece = 1024
	mostPieces    = 2048
)

// search looks for copies of the claims at about count positions.
func (c *checker) search(ctx context.Context, claims *claimSet, count int64) {
	table := newSeedTable(claims, c.summary.Mismatches+1)
	size := max(shortestPiece, count/mostPieces, int64(claims.longest))
	n := (min(count, c.length) + size - 1) / size
	buffer := make([]byte, size+int64(claims.longest))
	for i := int64(0); i < n && ctx.Err() == nil; i++ {
		piece := c.within(c.part(i, n), size)
		piece.End = min(piece.End+int64(claims.longest), c.length)
		letters := buffer[:piece.Len()]
		c.view.Sequence(letters, piece.Start)
		c.searchStrand(table, claims, piece, letters, false)
		if c.summary.BothStrands {
			reverseComplement(letters)
			c.searchStrand(table, claims, piece, letters, true)
		}
	}
}

// searchStrand is given the letters of piece, or their reverse complement.
func (c *checker) searchStrand(table *seedTable, claims *claimSet, piece index.Span, letters []byte, reverse bool) {
	table.find(letters, func(claim, at int) {
		pattern := claims.lettersOf(claim)
		if at < 0 || at+len(pattern) > len(letters) || !matches(pattern, letters[at:][:len(pattern)], c.summary.Mismatches) {
			return
		}
		n, own, other := int64(len(pattern)), claims.starts[claim], piece.Start+int64(at)
		if reverse {
			other = piece.End - int64(at) - n
		}
		c.refute(index.Span{Start: own, End: own + n}, index.Span{Start: other, End: other + n}, reverse)
	})
}

// matches reports whether a and b, of one length, differ in at most that many places.
func matches(a, b []byte, mismatches int) bool {
	if mismatches == 0 {
		return bytes.Equal(a, b)
	}
	for i := range a {
		if a[i] != b[i] {
			if mismatches--; mismatches < 0 {
				return false
			}
		}
	}
	return true
}

var complement = [256]byte{'A': 'T', 'C': 'G', 'G': 'C', 'T': 'A', 'N': 'N'}

func reverseComplement(letters []byte) {
	for i, j := 0, len(letters)-1; i <= j; i, j = i+1, j-1 {
		letters[i], letters[j] = complement[letters[j]], complement[letters[i]]
	}
}

// A seedTable finds the claims' seeds by Karp and Rabin's rolling hash.
type seedTable struct {
	length, perClaim int         // of seeds
	leaving          [256]uint64 // what each letter adds to the hash when it is the first

	// The top bits of a hash pick a bit of filter, which is small enough for the
	// cache and ends most searches, and fewer of them pick a slot.
	filter                 []uint64
	slots                  []slot
	filterShift, slotShift uint
}

// A slot lists seeds, numbered from 1 in the order of the claims. Those that do
// not fit are dropped, so that a seed which many claims share takes no longer.
type slot [4]uint32

const multiplier = 0x9e3779b97f4a7c15

func hashOf(letters []byte) (hash uint64) {
	for _, letter := range letters {
		hash = (hash + uint64(letter)) * multiplier
	}
	return hash
}

func newSeedTable(claims *claimSet, perClaim int) *seedTable {
	const filterBitsPerSlot = 5 // as a power of two
	slotBits := uint(bits.Len(uint(len(claims.starts)*perClaim)) + 1)
	t := &seedTable{
		length: claims.seedLength, perClaim: perClaim,
		filter: make([]uint64, 1<<(slotBits+filterBitsPerSlot)/64), slots: make([]slot, 1<<slotBits),
		filterShift: 64 - slotBits - filterBitsPerSlot, slotShift: 64 - slotBits,
	}
	power := uint64(1)
	for range t.length {
		power *= multiplier
	}
	for letter := range t.leaving {
		t.leaving[letter] = uint64(letter) * power
	}
	for seed := range len(claims.starts) * perClaim {
		hash := hashOf(claims.lettersOf(seed / perClaim)[seed%perClaim*t.length:][:t.length])
		bit := hash >> t.filterShift
		t.filter[bit/64] |= 1 << (bit % 64)
		s := &t.slots[hash>>t.slotShift]
		*s = slot{uint32(seed + 1), s[0], s[1], s[2]}
	}
	return t
}

// find calls visit for the seeds that may occur in letters, with the claim of
// each and where that would begin, which can be outside letters.
func (t *seedTable) find(letters []byte, visit func(claim, at int)) {
	if len(letters) < t.length {
		return
	}
	hash := hashOf(letters[:t.length-1])
	for at, entering := range letters[t.length-1:] {
		hash = (hash + uint64(entering)) * multiplier
		if bit := hash >> (t.filterShift & 63); t.filter[bit/64]>>(bit%64)&1 != 0 {
			for _, seed := range t.slots[hash>>t.slotShift] {
				if seed == 0 {
					break
				}
				visit(int(seed-1)/t.perClaim, at-int(seed-1)%t.perClaim*t.length)
			}
		}
		hash -= t.leaving[letters[at]]
	}
}
