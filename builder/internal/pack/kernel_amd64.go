//go:build !purego

package pack

import "github.com/lrindex/lrindex/builder/internal/tier"

// Each kernel does its namesake's work in kernel.go for as long as a vector of
// src is left, and returns how far it came.
const vectorSize = 32

func spanVector(src []byte, s *set) int {
	if tier.Best < tier.AVX2 || len(src) < vectorSize {
		return 0
	}
	return spanAVX2(src, s)
}

func joinLinesVector(dst, src []byte, s *set) (read, written int) {
	if tier.Best < tier.AVX2 || len(src) < vectorSize {
		return 0, 0
	}
	return joinLinesAVX2(dst[:len(src)], src, s)
}

func encodeBasesVector(dst, src []byte) int {
	if tier.Best < tier.AVX2 || len(src) < vectorSize {
		return 0
	}
	return encodeBasesAVX2(dst[:len(src)/4], src, bases)
}

//go:noescape
func spanAVX2(src []byte, s *set) int

//go:noescape
func joinLinesAVX2(dst, src []byte, s *set) (read, written int)

//go:noescape
func encodeBasesAVX2(dst, src []byte, s *set) int
