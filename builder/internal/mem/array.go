package mem

import (
	"fmt"
	"math"
	"unsafe"

	"github.com/lrindex/lrindex/index"
)

// Element is a type without pointers, which may live outside the Go heap.
type Element interface {
	~uint8 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64 | index.Span | index.Repeat
}

// An Array is a large slice charged to a Budget. Its owner must Free it.
type Array[T Element] struct {
	// Data is valid until the next Resize or Free.
	Data []T

	region
}

// Make returns an array of n zeros.
func Make[T Element](b *Budget, n int64) (*Array[T], error) {
	a := &Array[T]{region: region{budget: b}}
	if err := a.Resize(n); err != nil {
		return nil, err
	}
	return a, nil
}

// Resize sets the length to n, keeping the elements and adding zeros. On Linux
// it copies nothing. After an error the array is as it was.
func (a *Array[T]) Resize(n int64) error {
	var zero T
	size := n * int64(unsafe.Sizeof(zero))
	if size > math.MaxInt-hugePage {
		return fmt.Errorf("an array of %d bytes does not fit a 32-bit address space", size)
	}
	if err := a.resize(int(size)); err != nil {
		return err
	}
	a.Data = unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(a.pages))), n)
	return nil
}

// Free gives the array's memory back. It may be called again, and on nil.
func (a *Array[T]) Free() {
	if a != nil {
		_ = a.Resize(0) // Nothing is allocated, so nothing fails.
	}
}

// A Pool makes arrays that are freed together. Its owner must Free it.
type Pool struct {
	Budget *Budget
	Err    error // of the first array that could not be made
	arrays []interface{ Free() }
}

// Take is Make for an array of p, which may still be freed sooner. Once p has an
// Err its arrays are empty, so that one check serves for several.
func Take[T Element](p *Pool, n int64) *Array[T] {
	a := &Array[T]{region: region{budget: p.Budget}}
	if p.Err == nil {
		p.Err = a.Resize(n)
	}
	p.arrays = append(p.arrays, a)
	return a
}

// Free gives back the memory of all the arrays.
func (p *Pool) Free() {
	for _, a := range p.arrays {
		a.Free()
	}
	p.arrays = nil
}
