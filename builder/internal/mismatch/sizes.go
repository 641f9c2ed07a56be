package mismatch

import (
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/tier"
)

// sizes are the choices that trade speed and memory. Tests shrink them, so that
// tiny inputs take every path.
type sizes struct {
	threads int
	kernels tier.Tier

	minArena, maxArena int64 // seeds in a pass
	pageBits           uint  // a page of the arena has 1<<pageBits seeds
	bucketSeeds        int64 // the size of bucket aimed at

	few         int   // most members that are followed pair by pair
	sheet       int   // most members that are compared in all pairs, up to maxSheet
	pairsEach   int64 // pairs for each member, above which a pivot step is faster
	longEach    int   // the same for pairs that outlast a window
	longAnyway  int   // such pairs that any group may have besides
	leastPeriod int64 // of the first scale of tandem runs

	minPutOff, maxPutOff int // members of a group that waits for its neighbours

	leastPlain   int // fewest members of a group whose odd ones are worth screening
	screened     int // most odd members that are each screened against the plain
	followedEach int // pairs that each may follow before the solver would be faster

	minTile, tile        int // members of a crowd that are held at once
	minHanded, smallTask int // the fewest variants that are handed over, and the most in a small task
	pollEvery            int // work between looks at the context

	zoneBits uint // a zone of the frontier has 1<<zoneBits positions
	pending  int  // candidates that a zone collects between merges
}

// plan chooses the sizes for a sort that may take so many bytes.
func plan(c *corpus.Corpus, threads int, budget int64) sizes {
	const (
		minStripe = 32 << 10 // fewest positions worth a thread
		zones     = 256      // so that a thread's outbox stays in the cache
	)
	z := sizes{
		threads:      int(min(int64(threads), c.Forward/minStripe+1)),
		kernels:      tier.Best,
		minArena:     max(c.Forward/128, 1<<18),
		maxArena:     max(min(c.Forward/6, 128<<20), c.Forward/12, 2<<20),
		pageBits:     9,
		bucketSeeds:  6 << 10,
		few:          4,
		sheet:        maxSheet,
		pairsEach:    pairsEach(tier.Best),
		longEach:     8,
		longAnyway:   512,
		leastPeriod:  64,
		minPutOff:    512,
		maxPutOff:    32 << 10,
		leastPlain:   24,
		screened:     24,
		followedEach: 16,
		tile:         int(min(max(c.Forward/512, 416<<10), 4<<20)),
		minHanded:    512,
		pollEvery:    1 << 16,
		zoneBits:     uint(min(max(bits.Len64(uint64(c.Forward/zones)), 12), offsetBits)),
	}
	z.pending = 1 << z.zoneBits / 32
	// Each merge writes all that a zone keeps again, but more passes cost more.
	if budget < 4*c.Forward {
		z.pending /= 2
	} else if budget > 16*c.Forward {
		z.pending *= 2
	}
	// Threads whose own memory would crowd a small budget are given up.
	for z.threads > 1 && int64(z.threads)*z.threadMemory(c) > budget/8 {
		z.threads = z.threads * 3 / 4
	}
	z.minTile, z.smallTask = z.tile/8, z.tile/16
	if z.threads > 4 {
		z.pageBits = 6 // Each has a page of each bucket open.
	}
	return z
}

// pairsEach was measured on chrX, where half or twice as many cost a few percent.
func pairsEach(kernels tier.Tier) int64 {
	switch kernels {
	case tier.AVX512:
		return 256
	case tier.AVX2:
		return 176
	}
	return 50
}

// tileSize returns the most members that are solved at once. Small tiles repeat
// work, which costs more with more mismatches.
func (z sizes) tileSize(mismatches int) int { return z.tile * min(mismatches, 2) }

// Memory returns what is ample for Sort beside the corpus and the shelved set, on a corpus
// with the lengths of shape, given that no more than one position in 24 starts a
// useful LLR.
func Memory(shape *corpus.Corpus, mismatches int) int64 {
	z := plan(shape, 1, 0)
	return z.minMemory(shape) + 8*z.minArena + shape.Forward/4 + 8<<20 + min(z.groupMemory(mismatches), memberMemory(mismatches)*shape.Len)
}

// groupMemory returns what lets one thread solve any group at a fair speed.
func (z sizes) groupMemory(mismatches int) int64 {
	return memberMemory(mismatches) * int64(z.tileSize(mismatches)) / 2
}

// memberMemory returns the bytes for a member of a large group: as a seed, as a
// member, and as variants in nested steps.
func memberMemory(mismatches int) int64 { return 48 + 24*int64(mismatches+1) }

func (z sizes) minMemory(c *corpus.Corpus) int64 {
	return 8*planeWords(c.Len) + 8*z.pendingWords(c.Forward) + z.heapMemory(c) + 2*8*z.minArena
}

// heapMemory bounds what a sort puts on the Go heap before it meets any group.
func (z sizes) heapMemory(c *corpus.Corpus) int64 {
	return int64(z.threads)*z.threadMemory(c) + textHeap(c, 0)
}

// textHeap returns what a text with so many more positions than c puts on the heap.
func textHeap(c *corpus.Corpus, more int64) int64 {
	const runs = 1024 // positions for each byte of the table of runs, in genomes
	if len(c.Segments) == 0 {
		return (c.Len + more) / runs
	}
	return (c.Len+more)/runs + corpus.TextMemory(c)
}

func (z sizes) threadMemory(c *corpus.Corpus) int64 {
	const buffers = 1 << 20 // the sheet, its pairs, and the tables for sorting
	return buffers + 8*(outboxSize*z.zones(c.Forward)+int64(z.pending))
}

func (z sizes) zones(positions int64) int64 { return positions>>z.zoneBits + 1 }

func (z sizes) pendingWords(positions int64) int64 {
	return z.zones(positions) * int64(z.pending+outboxSize)
}
