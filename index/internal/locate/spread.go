package locate

import "github.com/lrindex/lrindex/index/internal/tier"

// A spread reads words of the text that start some bits apart, at most 64. The
// AVX2 kernel makes eight words from four loads of 16 bytes.
type spread struct {
	step   uint64
	loads  [4]uint64 // the byte at which each starts
	bytes  [64]byte  // which byte of its load goes where
	shifts [8]uint64 // how far each word then moves up
}

func newSpread(step uint64) spread {
	s := spread{step: step}
	for i := range uint64(8) {
		s.loads[i/2], s.shifts[i] = (i&^1)*step/8, i*step%8
		for b := range uint64(8) {
			s.bytes[8*i+b] = byte(i*step/8 + 7 - b - s.loads[i/2])
		}
	}
	return s
}

// read fills words, a positive multiple of eight, from the start of packed.
func (s *spread) read(words []uint64, packed []byte) {
	_ = packed[len(words)*int(s.step)/8+16]
	if kernels >= tier.AVX2 {
		readWordsAVX2(words, packed, s)
		return
	}
	for i, bit, step := 0, uint64(0), s.step; i < len(words); i, bit = i+1, bit+step {
		words[i] = wordAtBit(packed, bit)
	}
}
