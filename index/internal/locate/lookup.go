package locate

import "math/bits"

// Looking the text up in a seed table takes four stages, each a short loop over a
// list that the one before made:
//
//  1. sift lists the hits: the lookups that pass the Bloom filter.
//  2. Their buckets are read.
//  3. pairUp lists the pairs of a hit and a seed in its bucket.
//  4. compareHeads keeps the pairs whose head is close to the text.
//
// In one loop, the branches on what the tables hold could not be predicted, and
// each would wait for a cache miss. Apart, the misses of a stage overlap.

const (
	lookupsAtOnce = 4096
	pairsAtOnce   = 2048
	seedsAtOnce   = 16 // the most that pairUp copies, however few a bucket has
	recentBits    = 10
)

type seedBuffers struct {
	hits    hits
	buckets [lookupsAtOnce]bucket
	pairs   pairs

	// An exact site is found by every seed. This remembers most recent
	// candidates, each plus one, so that there are few duplicates to sort.
	recent [1 << recentBits]candidate
}

// A bucket is the seeds of a shapeTable from first up to end.
type bucket struct{ first, end uint32 }

// pairs lists seeds and where the text may have them, with room for an overrun.
type pairs struct {
	seeds  [pairsAtOnce + seedsAtOnce]seed
	places [pairsAtOnce + seedsAtOnce]uint32 // counted from longestCore before the first lookup
}

// filter adds the candidates of the table's probes to w.
func (t *seedTable) filter(w *window, b *seedBuffers) {
	clear(b.recent[:])
	end := w.to + t.furthest
	for first := (w.from + t.nearest) &^ (max(t.stride, 8) - 1); first < end; first += lookupsAtOnce * t.stride {
		lookups := min(lookupsAtOnce, (end-first+t.stride-1)/t.stride)
		for i := range t.shapes {
			shape := &t.shapes[i]
			hits := shape.sift(&b.hits, w.text.data[first*w.text.bits/8:], int(lookups))
			shape.readBuckets(b.buckets[:hits], b.hits.hashes[:hits])
			for done := 0; done < hits && !w.overflows(); {
				n, taken := shape.pairUp(&b.pairs, b.buckets[done:hits], b.hits.lookups[done:hits], uint32(t.stride))
				done += taken
				n = t.compareHeads(&b.pairs, n, codes{w.text.data[(first-longestCore)*w.text.bits/8:], w.text.bits})
				t.addPairs(w, b, n, first-longestCore)
			}
		}
	}
}

func (t *shapeTable) readBuckets(dst []bucket, hashes []uint32) {
	for i, hash := range hashes {
		ends := t.firsts[hash>>(t.bucketShift&31):][:2]
		dst[i] = bucket{ends[0], ends[1]}
	}
}

// pairUp lists pairs until p is full. It returns their number, and that of the
// buckets that it finished. From one that it did not, it removes what it listed.
func (t *shapeTable) pairUp(p *pairs, buckets []bucket, lookups []uint32, stride uint32) (n, finished int) {
	if vector {
		return pairUpVector(p, t.seeds, buckets, lookups[:len(buckets)], stride)
	}
	return pairUpPortable(p, t.seeds, buckets, lookups, stride)
}

func pairUpPortable(p *pairs, seeds []seed, buckets []bucket, lookups []uint32, stride uint32) (n, finished int) {
	for i, b := range buckets {
		place := longestCore + lookups[i]*stride
		for more := true; more; b.first += 4 {
			if n >= pairsAtOnce {
				buckets[i] = b
				return n, i
			}
			from, to, places := seeds[b.first:][:4], p.seeds[n:][:4], p.places[n:][:4]
			to[0], to[1], to[2], to[3] = from[0], from[1], from[2], from[3]
			places[0], places[1], places[2], places[3] = place, place, place, place
			n, more = n+int(min(b.end-b.first, 4)), b.end-b.first > 4
		}
	}
	return n, len(buckets)
}

// compareHeads keeps those of n pairs whose head has few enough mismatches, and
// returns their number. The places are counted from the start of text.
func (t *seedTable) compareHeads(p *pairs, n int, text codes) (kept int) {
	if vector {
		return compareHeadsVector(p, n, t.heads, text.data, text.bits, t.rest, t.mismatches)
	}
	return compareHeadsPortable(p, n, t.heads, text.data, text.bits, t.rest, t.mismatches)
}

func compareHeadsPortable(p *pairs, n int, heads []head, packed []byte, codeBits int64, rest uint64, mismatches int) (kept int) {
	for i, s := range p.seeds[:n] {
		place, h := p.places[i], &heads[s>>distanceBits]
		differ := nonzero(codes{packed, codeBits}.word(int64(place-uint32(s%longestCore)))^h.want, rest) & h.care
		p.seeds[kept], p.places[kept] = s, place
		kept += int(uint32(bits.OnesCount64(differ)-mismatches-1) >> 31) // 1 if it is not more, with no branch
	}
	return kept
}

// addPairs adds the candidates that n pairs give. Their places count from origin.
func (t *seedTable) addPairs(w *window, b *seedBuffers, n int, origin int64) {
	for i, s := range b.pairs.seeds[:n] {
		h := &t.owners[s>>distanceBits]
		if start := origin + int64(b.pairs.places[i]) - int64(s%longestCore) - int64(h.core); w.holds(start) {
			c := w.candidate(start, h.probe)
			if recent := &b.recent[c*multiplier>>(64-recentBits)]; *recent != c+1 {
				*recent, w.candidates = c+1, append(w.candidates, c)
			}
		}
	}
}
