package locate

import "golang.org/x/sys/cpu"

// vector says whether to use the AVX-512 kernels. Tests clear it to run the
// portable ones too.
var vector = cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ &&
	cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VBMI2 && cpu.X86.HasAVX512VPOPCNTDQ && cpu.X86.HasAVX512VL &&
	cpu.X86.HasAVX2 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

//go:noescape
func markOthersVector(dst []uint64, packed []byte, bits int, code byte, u *unpacker)

// The scan's kernels have three and seven counters. They need a step and a block.
//
//go:noescape
func scanBlocksVector3(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int

//go:noescape
func scanBlocksVector7(passed *[blockWords]uint64, bitmaps []uint64, blocks int, steps []step, start *counters) int

//go:noescape
func siftVector(s *sieve, h *hits, packed []byte, lookups int) int

// pairUpVector needs a bucket.
//
//go:noescape
func pairUpVector(p *pairs, seeds []seed, buckets []bucket, lookups []uint32, stride uint32) (n, finished int)

//go:noescape
func compareHeadsVector(p *pairs, n int, heads []head, packed []byte, codeBits int64, rest uint64, mismatches int) (kept int)
