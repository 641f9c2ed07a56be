//go:build !purego

package pack

import "golang.org/x/sys/cpu"

// hasAVX2 is read by the kernels, which do nothing without it.
var hasAVX2 = cpu.X86.HasAVX2

// Each kernel does its namesake's work in kernel.go for as long as 32 bytes of
// src are left, and returns how far it came.

//go:noescape
func spanVector(src []byte, s *set) int

//go:noescape
func joinLinesVector(dst, src []byte, s *set) (read, written int)

// encodeBasesVector takes the bases as s, and needs len(src)/4 bytes of dst.
//
//go:noescape
func encodeBasesVector(dst, src []byte, s *set) int
