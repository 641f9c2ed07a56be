package index

import "golang.org/x/sys/cpu"

// vector says whether to use the AVX-512 kernels. Each does what its portable
// twin does; tests clear vector to run those too.
//
// They keep to Z16 and above, and to the low quarter of the other registers, so
// none needs VZEROUPPER, not even when a fault ends it.
var vector = canRunVector()

// canRunVector asks for every extension that the kernels use. A virtual machine
// can hide any one of them.
func canRunVector() bool {
	x := &cpu.X86
	return x.HasAVX && x.HasAVX512F && x.HasAVX512BW && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2 &&
		x.HasBMI2 && x.HasPOPCNT
}

//go:noescape
func longestVector(l *line, x, last uint) (starts uint64, length int)

// leftmost tests vector itself, and jumps to leftmostPortable or leftmostLong
// when it cannot answer. That spares every query a function in between.
//
//go:noescape
func leftmost(v *View, record, s Span) (hit Span)

// Only the assembly refers to these.
var _, _ = leftmostPortable, leftmostLong

func leftmostLong(v *View, record, s Span) Span {
	return v.localOrNone(record, v.long.longest(s.plus(record.Start)))
}

//go:noescape
func answerVector(b *batch, hits, spans []Span) (deferred int)

//go:noescape
func listMarksVector(dst *offsets, data []byte, offset int) (n int)

//go:noescape
func findRunsVector(m *slidingMax, starts, lasts []int16) (runs int)
