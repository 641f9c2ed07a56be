package index

import "golang.org/x/sys/cpu"

// vector says whether to use the AVX-512 kernels. Each does what its portable
// twin does; tests clear vector to run those too.
//
// They keep to Z16 and above, and to the low quarter of the other registers, so
// none needs VZEROUPPER, not even when a fault ends it.
var vector = cpu.X86.HasAVX512VBMI2 && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL && cpu.X86.HasBMI2

//go:noescape
func longestVector(l *line, x, last uint) (starts uint64, length int)

// leftmost tests vector itself, and jumps to leftmostPortable or leftmostLong
// when it cannot answer. That spares every query a function in between.
//
//go:noescape
func leftmost(v *View, record, s Span) (hit Span)

// prefetch runs on any amd64.
func prefetch(address uintptr)

// Only the assembly refers to these.
var _, _ = leftmostPortable, leftmostLong

func leftmostLong(v *View, record, s Span) Span {
	return v.localOrNone(record, v.long.longest(s.plus(record.Start)))
}

//go:noescape
func answerVector(b *batch, hits, spans []Span) (left int)

//go:noescape
func listMarksVector(dst *offsets, data []byte, offset int) (n int)

//go:noescape
func decideVector(c *contest, starts, lasts []int16) (winners int)
