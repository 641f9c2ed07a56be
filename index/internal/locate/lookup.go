package locate

import (
	"math/bits"
	"slices"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// The words of the text are read once for all the shapes of a seed table. Looking
// them up under a shape takes four stages, each a short loop over a list that the
// one before made:
//
//  1. sift lists the hits: the lookups that pass the Bloom filter.
//  2. Their buckets are read.
//  3. pairUp lists the pairs of a hit and a seed in its bucket.
//  4. compareHeads keeps the pairs whose head is close to the text.
//
// In one loop, the branches on what the tables hold could not be predicted, and
// each would wait for a cache miss. Apart, the misses of a stage overlap.

const (
	lookupsAtOnce = 2048
	pairsAtOnce   = 2048
	seedsAtOnce   = 16                          // the most that pairUp copies, however few a bucket has
	pairsRoom     = pairsAtOnce + 2*seedsAtOnce // for the overruns of pairUp and compareHeads
	recentBits    = 10
)

type seedBuffers struct {
	words   [lookupsAtOnce]uint64
	hits    hits
	buckets [lookupsAtOnce]bucket
	pairs   pairs
	gate    gateBuffers
	places  [lookupsAtOnce]uint16 // of the lookups behind a gate

	// An exact site is found by every seed. This remembers most recent
	// candidates, each plus one, so that there are few duplicates to sort.
	recent [1 << recentBits]candidate
}

// A bucket is the seeds of a shapeTable from first up to end.
type bucket struct{ first, end uint32 }

// pairs lists seeds, each with the lookup that hit it.
type pairs struct {
	seeds      [pairsRoom]seed
	lookups    [pairsRoom]uint16
	mismatches [pairsRoom]uint32 // of each one's head
	kept       [pairsRoom]uint16 // the numbers of those that have few enough

	differing [pairsRoom]uint64 // scratch for compareHeadsPortable

	//lint:ignore U1000 Scratch for compareHeadsAVX2.
	headBytes, textBytes, textShifts [pairsRoom]uint32
}

// filter adds the candidates of the table's probes to w.
func (t *seedTable) filter(w *startWindow, b *seedBuffers) {
	clear(b.recent[:])
	if t.gate != nil {
		t.filterGated(w, b)
		return
	}
	end := w.to + t.furthest + t.core() - 1
	for first := (w.from + t.nearest) &^ (max(t.stride, 8) - 1); first < end; first += lookupsAtOnce * t.stride {
		lookups := min(lookupsAtOnce, (end-first+t.stride-1)/t.stride)
		if !t.lookUp(w, b, w.text.data[(first-longestCore)*t.codeBits/8:], int(lookups), first) {
			return
		}
	}
}

// lookUp makes some lookups in packed, from longestCore positions into it. Their
// places in the window's text count from first. It gives up with the window.
func (t *seedTable) lookUp(w *startWindow, b *seedBuffers, packed []byte, lookups int, first int64) (goOn bool) {
	words := b.words[:(lookups+7)&^7]
	t.spread.read(words, packed[longestCore*t.codeBits/8:])
	for i := range t.tables {
		table := &t.tables[i]
		hits := below(lookups, b.hits.lookups[:table.sift(&b.hits, words)])
		for buckets := table.readBuckets(b, hits); len(buckets) > 0; {
			if w.abandoned() {
				return false
			}
			n, finished := table.pairUp(&b.pairs, buckets, hits)
			buckets, hits = buckets[finished:], hits[finished:]
			t.addPairs(w, b, t.compareHeads(&b.pairs, n, packed), first)
		}
	}
	return true
}

// below drops from an ascending list the numbers that came of rounding n up.
func below(n int, list []uint16) []uint16 {
	for len(list) > 0 && int(list[len(list)-1]) >= n {
		list = list[:len(list)-1]
	}
	return list
}

func (t *shapeTable) readBuckets(b *seedBuffers, hits []uint16) []bucket {
	buckets, firsts, shift := b.buckets[:len(hits)], t.firsts, t.bucketShift&31
	for i, lookup := range hits {
		number := uint(b.hits.hashes[lookup%lookupsAtOnce] >> shift)
		buckets[i] = bucket{firsts[number], firsts[number+1]}
	}
	return buckets
}

// pairUp lists pairs until p is full. It returns their number, and that of the
// buckets that it finished. From one that it did not, it removes what it listed.
func (t *shapeTable) pairUp(p *pairs, buckets []bucket, lookups []uint16) (n, finished int) {
	if lookups = lookups[:len(buckets)]; kernels >= tier.AVX2 {
		return pairUpAVX2(p, t.seeds, buckets, lookups)
	}
	return pairUpPortable(p, t.seeds, buckets, lookups)
}

func pairUpPortable(p *pairs, seeds []seed, buckets []bucket, lookups []uint16) (int, int) {
	var n uint
	lookups = lookups[:len(buckets)]
	for i, b := range buckets {
		for first := uint(b.first); ; first, n = first+4, n+4 {
			if n >= pairsAtOnce {
				buckets[i].first = uint32(first)
				return int(n), i
			}
			*(*[4]seed)(p.seeds[n:]) = [4]seed(seeds[first : first+4])
			lookup := lookups[i]
			p.lookups[n], p.lookups[n+1], p.lookups[n+2], p.lookups[n+3] = lookup, lookup, lookup, lookup
			if left := uint(b.end) - first; left <= 4 {
				n += left
				break
			}
		}
	}
	return int(n), len(buckets)
}

// compareHeads returns the numbers of those of n pairs whose head has few enough
// mismatches. The text starts longestCore positions before the first lookup.
func (t *seedTable) compareHeads(p *pairs, n int, packed []byte) []uint16 {
	if kernels >= tier.AVX2 {
		clear(p.seeds[n:][:8]) // the kernel reads on, and must find a head of this table
		clear(p.lookups[n:][:8])
		return below(n, p.kept[:compareHeadsAVX2(t, p, n, packed, &passingLanes)])
	}
	return p.kept[:compareHeadsPortable(t, p, n, packed)]
}

func compareHeadsPortable(t *seedTable, p *pairs, n int, packed []byte) (kept uint) {
	for i, s := range p.seeds[:n] {
		h, bit := &t.heads[s>>distanceBits], uint64(p.lookups[i])*t.spread.step+uint64(longestCore-s%longestCore)*uint64(t.codeBits)
		p.differing[i] = nonzero(wordAtBit(packed, bit)^h.want, t.rest) & h.care
	}
	// On amd64 counting may be a call, which would cost the loop above its registers.
	allowed := t.allowed
	for i, differing := range p.differing[:n] {
		mismatches := bits.OnesCount64(differing)
		p.mismatches[i], p.kept[kept] = uint32(mismatches), uint16(i)
		kept += oneIf(mismatches <= allowed)
	}
	return kept
}

// addPairs adds the candidates of some pairs, whose places count from first.
func (t *seedTable) addPairs(w *startWindow, b *seedBuffers, kept []uint16, first int64) {
	n := len(w.candidates)
	candidates := slices.Grow(w.candidates, len(kept))[:n+len(kept)]
	for _, i := range kept {
		s := b.pairs.seeds[i]
		h := t.owners[s>>distanceBits]
		place := int64(b.pairs.lookups[i]) * t.stride
		if t.gate != nil {
			place = int64(b.places[place])
		}
		start := first + place - int64(s%longestCore) - int64(h.core)
		if !w.holds(start) {
			continue
		}
		c := w.candidate(start, h.probe)
		if h.whole {
			c = c.settled(b.pairs.mismatches[i])
		}
		recent := &b.recent[c*multiplier>>(64-recentBits)]
		candidates[n] = c
		n += int(oneIf(*recent != c+1))
		*recent = c + 1
	}
	w.candidates = candidates[:n]
}
