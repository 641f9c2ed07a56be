package mismatch

import (
	"math"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	cut "github.com/lrindex/lrindex/builder/internal/window"
)

// compareSizes are the sizes of a comparison. Tests shrink them too.
type compareSizes struct {
	sizes           // for the solver, and the frontier of all threads
	oneThread sizes // for the frontier of one

	load     cut.Options
	stride   strides
	piece    int64 // the most positions of the target in a table
	resident bool  // whether all tables are held at once

	round, oneThreadRound int64 // places whose frequent seeds are solved together
	oneThreadJob          int64 // the most places that are left to one thread

	rare          int   // the most entries in a rare seed's slot
	bucketBatches int64 // a bucket of a list has the seeds of at most so many batches
	sorted        int   // the most entries that a radix sort is given

	// The most members of a group that any thread may solve, and that one may.
	threadMembers, largeMembers int
}

// leastPieces is how many pieces a target has when memory is least.
const leastPieces = 64

// strides are how far apart the places of a table are, and those of a background
// that are looked up. They have no common factor, so a match has a place of both
// once in their product, which is the stride.
type strides struct{ target, background int64 }

func (s strides) product() int64 { return s.target * s.background }

// stridesFor returns the longest strides whose seeds are still so long that few places
// of a background have one by chance, and that repeats have not many more. Longer
// ones yet would cost more than they save, as each shift solves every group again.
func stridesFor(positions int64, o Options) strides {
	const oneHitIn = 128
	bases := func(stride int64) int64 {
		_, seed := strided(o.Mismatches, o.MinLength, stride, 1)
		return seed.bases + min(seed.second, seed.bases)
	}
	for _, s := range []strides{{3, 2}, {5, 1}, {4, 1}, {3, 1}, {2, 1}} {
		if n := bases(s.product()); 4*n >= 3*bases(1) && (positions/s.product()+1)*oneHitIn>>(2*n) == 0 {
			return s
		}
	}
	return strides{1, 1}
}

// planComparison chooses the sizes for a comparison that may take so many bytes.
// It leaves about a third for the spans found, and for the caller.
func planComparison(c *corpus.Corpus, o Options, budget int64) compareSizes {
	var longest int64
	for _, s := range c.Segments {
		longest = max(longest, s.Len())
	}
	z := leastSizes(c, longest, o.MinLength)
	spare := max(min(budget, math.MaxInt)-z.leastMemory(c), 0)

	z.threads = int(max(min(int64(o.Threads), 1+spare/8/z.threadMemory(c)), 1))
	threads := int64(z.threads)
	z.threadMembers += int(min(spare/64/threads/memberMemory(o.Mismatches), 1<<20))

	z.stride = stridesFor(c.Len, o)
	tables := c.Forward / z.stride.target * tableBytes * int64(o.Mismatches+1)
	if z.resident = tables <= spare/5*2; z.resident {
		z.piece = mostListPlaces
	} else {
		z.piece = min((z.piece+spare/3/tableBytes)*z.stride.target, mostListPlaces)
	}

	// Each round solves the target's members of a frequent seed again, so a load
	// should be no shorter than the target. Two loads take half a byte a position.
	wanted := max(16<<20, 2*c.Forward, threads<<22)
	if !z.resident {
		wanted = max(wanted, 1<<30)
	}
	z.load.Size = max(z.load.Size, min(wanted, z.load.Size+spare/5))
	// Seeds are seldom all frequent, and hardly ever all palindromes.
	z.round = min(z.round+spare/12/8, mostListPlaces)
	z.oneThreadRound = min(z.oneThreadRound+spare/32/8/threads, z.oneThreadJob)
	return z
}

// leastSizes returns the sizes that take the least memory that is worth trying.
func leastSizes(c *corpus.Corpus, longest, minLength int64) compareSizes {
	z := compareSizes{
		sizes:          plan(c, 1, 0),
		load:           cut.Options{Size: longest + longest/4 + 1<<18, Longest: longest, MinLength: minLength},
		stride:         strides{1, 1},
		piece:          c.Forward/leastPieces + 1<<16,
		round:          max(c.Forward/256, 1<<16),
		oneThreadRound: 1 << 14,
		oneThreadJob:   8 << 20,
		rare:           14,
		bucketBatches:  16,
		sorted:         1 << 18,
		threadMembers:  1 << 10,
		largeMembers:   1 << 28,
	}
	z.pending = min(z.pending, 1<<16)
	// Every genome, however small, costs a look at each zone.
	z.oneThread = z.sizes
	z.oneThread.zoneBits, z.oneThread.pending = uint(min(max(bits.Len64(uint64(c.Forward/16)), 12), offsetBits)), 1<<10
	return z
}

// forOneThread reports whether a job of so many places, in a load of that length,
// is better left to one thread while the others do the same.
func (z *compareSizes) forOneThread(places, load int64) bool {
	return places <= min(z.oneThreadJob, load/int64(8*z.threads))
}

// CompareMemory returns what is enough for Compare beside the corpus, on a target
// with the lengths of shape. With more, the tables are made fewer times.
func CompareMemory(shape *corpus.Corpus) int64 {
	z := leastSizes(shape, shape.Forward, 1)
	return z.leastMemory(shape) + shape.Forward/2 + 8<<20
}

func (z *compareSizes) planeWords(c *corpus.Corpus) int64 {
	return planeWords(c.Len) + 2*planeWords(z.load.Size)
}

// leastMemory returns what a comparison takes before it has found anything.
func (z *compareSizes) leastMemory(c *corpus.Corpus) int64 {
	frontiers := z.pendingWords(c.Forward) + int64(z.threads)*z.oneThread.pendingWords(c.Forward)
	return 8*(z.planeWords(c)+frontiers) + z.heapMemory(c) + tableBytes*min(z.piece/z.stride.target, c.Forward/leastPieces+1<<16)
}

// heapMemory bounds what a comparison puts on the Go heap before it meets any group.
func (z *compareSizes) heapMemory(c *corpus.Corpus) int64 {
	return int64(z.threads)*z.threadMemory(c) + textHeap(c, z.load.Size) + z.load.Memory()
}

func (z *compareSizes) threadMemory(c *corpus.Corpus) int64 {
	return z.sizes.threadMemory(c) + 8*outboxSize*z.oneThread.zones(c.Forward)
}
