package pack

import (
	"encoding/binary"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// A List is a slice that grows within a budget.
type List[T mem.Element] struct {
	// Items is valid until the List next grows. It may be cut shorter.
	Items []T

	array  *mem.Array[T]
	budget *mem.Budget
}

// NewList returns an empty List. Its owner must Free it.
func NewList[T mem.Element](budget *mem.Budget) List[T] {
	array, _ := mem.Make[T](budget, 0) // An empty array always fits.
	return List[T]{array: array, budget: budget}
}

// Append adds items at the end.
func (l *List[T]) Append(items ...T) error {
	if err := l.Reserve(int64(len(items))); err != nil {
		return err
	}
	l.Items = append(l.Items, items...)
	return nil
}

// Reserve makes room for n more items. It takes half as much again, for linear
// time in all, or as much of that as the budget allows.
func (l *List[T]) Reserve(n int64) error {
	used := int64(len(l.Items))
	if used+n <= int64(cap(l.Items)) {
		return nil
	}
	for spare := used/2 + 64; ; spare /= 4 {
		err := l.array.Resize(l.roundUp(used + n + spare))
		if err == nil {
			l.Items = l.array.Data[:used:len(l.array.Data)]
		}
		if err == nil || spare == 0 {
			return err
		}
	}
}

// roundUp makes a large list whole huge pages, if memory is plentiful. A tail
// of small pages would stay small as the list grew, and faulting those in takes
// as long as all the rest of reading a genome.
func (l *List[T]) roundUp(n int64) int64 {
	const hugePage = 2 << 20
	perPage := hugePage / int64(binary.Size(*new(T)))
	if n < perPage/16 || l.budget.Left() < plentiful+2*n*(hugePage/perPage) {
		return n
	}
	return (n + perPage - 1) / perPage * perPage
}

// plentiful is how much of a budget must be left for a list to round up.
const plentiful = 32 << 20

// Slack returns a bound on what a handful of growing lists take beyond the
// given bytes of items.
func Slack(items int64) int64 { return items/2 + min(items/2, plentiful/2) + 64<<10 }

// Trim gives back the room that is not in use.
func (l *List[T]) Trim() error {
	err := l.array.Resize(int64(len(l.Items)))
	l.Items = slices.Clip(l.array.Data[:len(l.Items)])
	return err
}

// Free gives all the memory back.
func (l *List[T]) Free() {
	l.array.Free()
	l.Items = nil
}
