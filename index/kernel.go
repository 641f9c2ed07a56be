package index

import (
	"math/bits"
	"reflect"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// KernelTier says which assembly this program uses on this CPU: 0 for none, 1
// for what any amd64 or arm64 runs, 2 for AVX2 and 3 for AVX-512. Results are
// the same with each. Package builder follows this choice.
func KernelTier() int { return int(tier.Best) }

// kernels is the tier in use. Tests lower it.
var kernels = tier.Best

// A Prefetcher starts a query's cache miss early. It holds no reference to the
// sections and cannot fault, so it needs no guard, even after they are unmapped.
type Prefetcher struct{ lines uintptr }

// Prefetcher returns the Prefetcher of v.
func (v *View) Prefetcher() Prefetcher { return v.lines.prefetcher() }

// prefetcher takes a section that is not empty. It gives reflect a pointer,
// because a slice would be copied to the heap.
func (s *Section) prefetcher() Prefetcher { return Prefetcher{reflect.ValueOf(&s.Data[0]).Pointer()} }

// Prefetch asks for the line that a query from x will read. x may be anything.
func (p Prefetcher) Prefetch(x int64) {
	// Any byte of the line will do, and one multiplication finds one.
	const bytesPerPosition = 1<<64*lineSize/linePositions + 1 // in units of 2^-64
	offset, _ := bits.Mul64(uint64(x), bytesPerPosition)
	prefetch(p.lines + uintptr(offset))
}
