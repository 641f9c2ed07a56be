//go:build !purego

package index

import "github.com/lrindex/lrindex/index/internal/tier"

// tierAVX512 is for the assembly, which sees no other package's constants.
const tierAVX512 = tier.AVX512

// The AVX-512 kernels keep to Z16 and above, and to the low quarter of the other
// registers, so none needs VZEROUPPER, not even when a fault ends it.

//go:noescape
func longestVector(l *line, x, last uint) (starts uint64, length int)

// leftmost tests kernels itself, and jumps to leftmostPortable or leftmostLong
// when it cannot answer. That spares every query a function in between.
//
//go:noescape
func leftmost(v *View, record, s Span) (hit Span)

// Only the assembly refers to these.
var _, _, _ = leftmostPortable, leftmostLong, tierAVX512

func leftmostLong(v *View, record, s Span) Span {
	return v.localOrNone(record, v.long.longest(s.plus(record.Start)))
}

//go:noescape
func answerVector(b *batch, hits, spans []Span) (deferred int)

//go:noescape
func listMarksVector(dst *offsets, data []byte, offset int) (n int)

//go:noescape
func findRunsVector(m *slidingMax, starts, lasts []int16) (runs int)
