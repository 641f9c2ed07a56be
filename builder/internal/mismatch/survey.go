package mismatch

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lrindex/lrindex/index"
)

// A survey is what a sample of the seeds of a shape says about the work ahead. It
// depends on the text alone, and changes no result.
type survey struct {
	work   [allSlices]int64 // of each slice
	common []crowd          // the seeds that were sampled often, in order of key
}

// The work of a seed is about its time in nanoseconds, as measured on chrX and on
// synthetic genomes.
const (
	seedWork     = 30  // to group it
	solveWork    = 10  // for each way in which its group is solved
	repeatedWork = 400 // the same in a group of thousands, and again for each doubling past 64k

	thousands = 2000
)

// A seedKey is a seed's hash, with its slice in the place of the lowest bits. Bit 0
// is left free for the strand of a sample.
type seedKey uint64

func newSeedKey(hash uint64, slice int) seedKey {
	return seedKey(hash&^(2*allSlices-1) | uint64(2*slice))
}

func (k seedKey) slice() int { return int(k / 2 % allSlices) }

func (k seedKey) hasHash(hash uint64) bool { return newSeedKey(hash, k.slice()) == k }

// sampleStride returns the positions for each sample.
func sampleStride(positions int64) int64 { return max(min(positions>>14+1, 1024), positions>>20) }

// survey samples the seeds of a shape, and notes those that seem to occur at least
// so many times.
func (w *worker) survey(s *shape, least int64) (*survey, error) {
	t, b, stride := w.text, &w.batch, sampleStride(w.text.Forward)
	// A seed that is its own reverse complement counts twice.
	if err := resize(w.scratch, &w.seeds, int(2*(t.Forward/stride+1))); err != nil {
		return nil, err
	}
	keys := w.seeds[:0]
	for start := int64(0); start < t.Forward; {
		for b.places = b.places[:0]; start < t.Forward && len(b.places) < batchSeeds; start += stride {
			// At an even stride, the samples might keep step with a tandem repeat.
			p := min(start+int64(mix(uint64(start))>>32)%stride, t.Forward-1)
			if in := t.SegmentsIn(index.Span{Start: p, End: p + 1}); len(in) > 0 && in[0].Len() >= s.minLength && p+s.span() <= in[0].End {
				b.places = append(b.places, p)
			}
		}
		b.hash(t, s) // This moves some places to their mirrors.
		for i, hash := range b.hashes {
			key := newSeedKey(hash, s.sliceAt(t.planes, b.places[i]))
			keys = append(keys, uint64(key)|uint64(one(b.places[i] >= t.Forward)))
		}
		if err := w.solver.poll(16 * batchSeeds); err != nil {
			return nil, err
		}
	}
	slices.Sort(keys)

	v := new(survey)
	for len(keys) > 0 {
		n, each := countAlike(keys, 1), solveWork
		c := crowd{key: seedKey(keys[0] &^ 1), size: int64(n) * stride}
		if n > 1 && c.size >= thousands {
			each = repeatedWork * max(bits.Len64(uint64(c.size))-16, 1)
		}
		// A strand's group is solved only if it has a forward member. The
		// forward samples sort first, so the first and the last show both strands.
		c.work[keys[0]&1] = c.size * int64(each*s.firsts())
		c.work[keys[n-1]&1] = c.size * int64(each*s.firsts())
		if v.work[c.key.slice()] += c.size*seedWork + c.work[0] + c.work[1]; c.size >= least {
			v.common = append(v.common, c)
		}
		keys = keys[n:]
	}
	return v, nil
}

func mix(x uint64) uint64 {
	x *= firstFactor
	return (x ^ x>>32) * secondFactor
}

// workOf returns the work of some slices. Each has a little, even if it is empty.
func (v *survey) workOf(r sliceRange) int64 {
	total := int64(r.len())
	for _, work := range v.work[r.from:r.to] {
		total += work
	}
	return total
}

// crowds returns the seeds of some slices that seem to occur more than most times,
// or are heavy, in order of key.
func (v *survey) crowds(r sliceRange, most int) []crowd {
	return slices.DeleteFunc(slices.Clone(v.common), func(c crowd) bool {
		return c.size <= int64(most) && !c.heavy || c.key.slice() < r.from || c.key.slice() >= r.to
	})
}

// dropCrowds takes the seeds of the crowds out of a batch.
func (b *seedBatch) dropCrowds(t planes, s *shape, crowds []crowd) {
	n := 0
	for i, hash := range b.hashes {
		at, _ := slices.BinarySearchFunc(crowds, newSeedKey(hash, 0), func(c crowd, k seedKey) int { return cmp.Compare(c.key, k) })
		for ; at < len(crowds) && crowds[at].key.hasHash(hash); at++ {
			if crowds[at].key.slice() == s.sliceAt(t, b.places[i]) {
				break
			}
		}
		b.places[n], b.hashes[n] = b.places[i], hash
		n += one(at == len(crowds) || !crowds[at].key.hasHash(hash))
	}
	b.places, b.hashes = b.places[:n], b.hashes[:n]
}
