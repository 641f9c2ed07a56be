//go:build !purego

package index

import "github.com/lrindex/lrindex/index/internal/tier"

// tierAVX2 is for the assembly, which sees no other package's constants.
const tierAVX2 = tier.AVX2

// A kernel named Vector serves both AVX2 and AVX-512, and tests kernels itself.
//
// With AVX-512 they keep to Z16 and above, and to the low quarter of the other
// registers, and so need no VZEROUPPER. With AVX2, one that a fault ends misses
// its VZEROUPPER, which only costs time.

//go:noescape
func longestVector(l *line, x, last uint) (starts uint64, length int)

// leftmost tests kernels itself, and jumps to leftmostPortable or leftmostLong
// when it cannot answer. That spares every query a function in between.
//
//go:noescape
func leftmost(v *View, record, s Span) (hit Span)

//go:noescape
func leftmostAVX2(v *View, record, s Span) (hit Span)

// Only the assembly refers to these.
var _, _, _ = leftmostPortable, leftmostAVX2, tierAVX2

//go:noescape
func answerVector(b *batch, hits, spans []Span) (deferred int)

//go:noescape
func listMarksAVX512(dst *offsets, data []byte, offset int) (n int)

//go:noescape
func findRunsAVX512(m *slidingMax, starts, lasts []int16) (runs int)

//go:noescape
func listMarksAVX2(dst *offsets, data []byte, offset int) (n int)

//go:noescape
func findRunsAVX2(m *slidingMax, starts, lasts []int16) (runs int)
