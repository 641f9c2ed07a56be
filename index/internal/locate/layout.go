package locate

import "math/bits"

// A seedLayout says how seeds are cut from a stretch of a probe, its core.
//
// Take E+K blocks of the core. At a site at most E of them hold a mismatch, so
// some K match exactly. Each choice of K blocks is a seed, and a site is found
// by looking up the text in a table of all seeds. Seeds whose blocks lie at the
// same distances have the same shape, and share a lookup. For 20 bases, E = 2
// and K = 2, six seeds of ten bases have three shapes:
//
//	##..   .##.   ..##        #.#.   .#.#        #..#
//
// A probe with positions to spare is cut several times, each one position further
// on. With S such cuts, the text need only be looked up at every S-th position.
//
// Behind a gate, the text is looked up only where a core can start. There each
// seed has a shape of its own, so blocks may differ in length and fill the core.
type seedLayout struct {
	coreSource
	mismatches int   // E: the search's, or 0 in a fixed end
	keyBlocks  int   // K
	length     int64 // of all the blocks
	stride     int64 // S, a power of two that divides the length of a block
}

func (l seedLayout) blocks() int { return l.mismatches + l.keyBlocks }

// core returns the length of the part of a probe that all the cuts take.
func (l seedLayout) core() int64 { return l.length + l.stride - 1 }

func (l seedLayout) blockStart(block int) int64 { return int64(block) * l.length / int64(l.blocks()) }

// A shape is the bits of a word of the text that some seeds take up.
type shape struct {
	mask      uint64
	distances []int64 // from the core's start to that word, for each seed
}

func (l seedLayout) shapes(codeBits int64) (all []shape) {
	for choice := uint(1); choice < 1<<l.blocks(); choice++ { // a bit for each block
		if bits.OnesCount(choice) != l.keyBlocks || l.gate == nil && choice&1 == 0 {
			continue
		}
		var s shape
		for b := range bits.Len(choice) {
			if choice>>b&1 != 0 {
				s.mask |= firstBits(l.blockStart(b+1)*codeBits) &^ firstBits(l.blockStart(b)*codeBits)
			}
		}
		for b := 0; b == 0 || l.gate == nil && b+bits.Len(choice) <= l.blocks(); b++ {
			for cut := range l.stride {
				s.distances = append(s.distances, l.blockStart(b)+cut)
			}
		}
		all = append(all, s)
	}
	return all
}

// layouts returns those that fit a core from the source, and whose shapes fit a word.
func (from coreSource) layouts(mismatches int, core, codeBits int64) (all []seedLayout) {
	const mostKeyBlocks, widestStride = 5, 16
	if from.fixedEnd {
		mismatches = 0
	}
	for l := (seedLayout{from, mismatches, 1, core, 1}); l.keyBlocks <= mostKeyBlocks && (l.keyBlocks == 1 || mismatches > 0); l.keyBlocks++ {
		blocks := int64(l.blocks())
		if from.gate != nil {
			if blocks <= core {
				all = append(all, l)
			}
			continue
		}
		widest := blocks // shape, in blocks
		if l.keyBlocks == 1 {
			widest = 1
		}
		for l.stride = 1; l.stride <= widestStride && l.stride*codeBits <= 64; l.stride *= 2 {
			block := min((core-l.stride+1)/blocks, wordBits/codeBits/widest)
			if blocks > 1 {
				block -= block % l.stride
			}
			if l.length = block * blocks; block > 0 {
				all = append(all, l)
			}
		}
	}
	return all
}
