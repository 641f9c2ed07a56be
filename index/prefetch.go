package index

import (
	"math/bits"
	"reflect"
)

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
