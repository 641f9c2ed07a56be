package index

import "reflect"

// A Prefetcher starts a query's cache miss early. It holds no reference to the
// sections and cannot fault, so it needs no guard, even after they are unmapped.
type Prefetcher struct{ lines uintptr }

// Prefetcher returns the Prefetcher of v.
func (v *View) Prefetcher() Prefetcher { return v.lines.prefetcher() }

func (s *Section) prefetcher() Prefetcher { return Prefetcher{reflect.ValueOf(s.Data).Pointer()} }

// Prefetch asks for the line that a query from x will read. x may be anything.
func (p Prefetcher) Prefetch(x int64) {
	prefetch(p.lines + uintptr(uint64(x)/linePositions*lineSize))
}
