//go:build !purego

package bucket

import "golang.org/x/sys/cpu"

// haveVector says whether this CPU runs the kernels below. Each has a portable
// twin where it is called.
var haveVector = cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512CD && cpu.X86.HasAVX512DQ &&
	cpu.X86.HasAVX512VL && cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VBMI2 && cpu.X86.HasBMI2

//go:noescape
func sieveVector(offsets []uint32, packed []byte, n int, lowest, width uint32, l *layout) int

//go:noescape
func scatterVector(arena []uint64, next []int, packed []byte, offsets []uint32, base int64, from int, l *layout)

//go:noescape
func screenVector(marks []uint64, doubts []uint32, items []uint64, l *layout, b *screenBounds) (marked, doubted int)

// matchVector returns how many bits the text has in common from bits x and y
// on, or some number from most up.
//
//go:noescape
func matchVector(packed []byte, x, y, most uint64) uint64

//go:noescape
func prefetchText(packed []byte, items []uint64, depth int64, l *layout)

// rankSort sorts distinct items by counting, for each, the items below it. That
// is quadratic, but the fastest way for a small group: no branch depends on them.
//
//go:noescape
func rankSort(sorted, items []uint64)
