package bucket

import (
	"encoding/binary"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

// A follower measures how far the suffixes of a large group follow a pivot, all
// together. In near-identical genomes each follows it for some hundred symbols,
// and one at a time they would cost a mispredicted branch and several cache
// misses each. So it works in rounds. A round compares the same stretch of every
// suffix that is still following, which takes no branch and is easy to prefetch.
//
// It knows nothing of breaks: a level may exceed the room.
type follower struct {
	text    *corpus.Text
	layout  *itemLayout
	kernels tier.Tier
	meter   *meter
	round   round
}

// roundBytes is how much text a round loads for each suffix. The stretch is two
// bytes less: it may begin and end within a byte.
const roundBytes = 128

// A round is the stretch that is compared. The kernel reads these fields.
type round struct {
	depth, level int64  // where it begins, from a suffix's start and as a level
	symbols      int64  // its length
	textBits     uint64 // where the text ends

	// pivot[i] is the pivot's stretch, beginning at bit i of the first byte, after
	// i bits that all the suffixes share. Text thus needs no shift to be compared.
	pivot [8][roundBytes + 64]byte
}

// follow runs rounds for as long as they pay. The items that are then following
// have reached level at least, and are at the front of items, in their old order.
// Those that have parted are at the front of scratch, with their levels.
func (f *follower) follow(items, scratch []uint64, pivot, depth int64) (following, parted []uint64, level int64) {
	l, r := f.layout, &f.round
	r.symbols, r.textBits = int64(l.symbols(8*(roundBytes-2))), uint64(f.text.Len)*l.symbolBits
	if uint64(depth)*l.symbolBits < 8 {
		return items, nil, 0 // too few shared bits for round.pivot
	}
	all, most := len(items), min(f.text.Room(pivot)-depth, l.maxLevel()-1)
	for len(items) >= manyItems && level+r.symbols <= most && f.meter.proceed(0) {
		r.depth, r.level = depth+level, level
		f.copyPivot(pivot)
		before, compare := len(items), compareRound
		if f.kernels >= tier.AVX2 {
			compare = compareRoundAVX2
		}
		items = items[:compare(items, scratch[all-before:], f.text.Packed, r, l)]
		level += r.symbols
		f.meter.add(followWork * int64(before))
		// Where hardly any part, as in a tandem run, the matcher does better.
		if before-len(items) < before/32+1 {
			break
		}
	}
	return items, scratch[:all-len(items)], level
}

// copyPivot fills f.round.pivot, for each bit at which a symbol can begin.
func (f *follower) copyPivot(pivot int64) {
	b := f.layout.symbolBits
	bit := uint64(pivot+f.round.depth) * b
	for i := uint64(0); i < 8; i += b & -b {
		for at := uint64(0); at < roundBytes; at += corpus.WindowBits / 8 {
			binary.BigEndian.PutUint64(f.round.pivot[i][at:], corpus.Window(f.text.Packed, bit-i+8*at))
		}
	}
}

// compareRound moves the items that part from the pivot in a round to parted,
// and the others to the front of items. It returns the number of those.
func compareRound(items, parted []uint64, text []byte, r *round, l *itemLayout) (following int) {
	for i, item := range items {
		bit := uint64(l.start(item)+r.depth) * l.symbolBits
		own, pivot := (*[roundBytes]byte)(text[bit/8:]), &r.pivot[bit%8]
		same := uint64(8 * roundBytes)
		for at := 0; at < roundBytes; at += 8 {
			if differ := binary.BigEndian.Uint64(own[at:]) ^ binary.BigEndian.Uint64(pivot[at:]); differ != 0 {
				same = uint64(8*at + bits.LeadingZeros64(differ))
				break
			}
		}
		n := int64(l.symbols(int(min(same-bit%8, r.textBits-bit))))
		items[following], parted[i-following] = item, l.withLevel(item, r.level+n, 0)
		following += one(n >= r.symbols)
	}
	return following
}
