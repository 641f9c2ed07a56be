package spotcheck

import (
	"math/bits"
	"slices"
)

// A copy with E mismatches has none in at least one of any E+1 parts of a claim.
// So each claim begins with that many seeds, which are looked for exactly.

// newClaimTables shares the claims among a few tables, by length, and reorders
// them. The seeds of one table are all as long, and short seeds occur too often.
// So each table leaves the shortest tenth of its claims to the next. Those
// cannot just be dropped, since false claims tend to be short.
func newClaimTables(claims []claim, mismatches int) (tables []*claimTable) {
	const mostTables = 3
	perClaim := mismatches + 1
	for len(claims) > 0 && len(tables) < mostTables {
		length, short := firstDecile(claims)/perClaim, 0
		for i := range claims {
			if len(claims[i].letters) < perClaim*length {
				claims[short], claims[i] = claims[i], claims[short]
				short++
			}
		}
		tables, claims = append(tables, newClaimTable(claims[short:], length, perClaim)), claims[:short]
	}
	return tables
}

// firstDecile estimates the length that nine claims in ten have at least.
func firstDecile(claims []claim) int {
	var lengths []int
	for i := 0; i < len(claims); i += len(claims)/512 + 1 {
		lengths = append(lengths, len(claims[i].letters))
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/10]
}

// A claimTable finds the claims' seeds by Karp and Rabin's rolling hash.
type claimTable struct {
	claims           []claim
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

func newClaimTable(claims []claim, length, perClaim int) *claimTable {
	const filterBitsPerSlot = 6 // as a power of two
	slotBits := uint(max(bits.Len(uint(len(claims)*perClaim)), 10))
	t := &claimTable{
		claims: claims, length: length, perClaim: perClaim,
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
	for seed := range len(claims) * perClaim {
		hash := hashOf(claims[seed/perClaim].letters[seed%perClaim*length:][:length])
		bit := hash >> t.filterShift
		t.filter[bit/64] |= 1 << (bit % 64)
		s := &t.slots[hash>>t.slotShift]
		*s = slot{uint32(seed + 1), s[0], s[1], s[2]}
	}
	return t
}

// find calls visit for the seeds that may occur in letters, with the claim of
// each and where that would begin, which can be outside letters. It stops after
// about most visits.
func (t *claimTable) find(letters []byte, most int, visit func(own *claim, at int)) {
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
				claim, part := (seed-1)/uint32(t.perClaim), (seed-1)%uint32(t.perClaim)
				visit(&t.claims[claim], at-int(part)*t.length)
				most--
			}
			if most <= 0 {
				return
			}
		}
		hash -= t.leaving[letters[at]]
	}
}
