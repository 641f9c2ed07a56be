package pack

import (
	"slices"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// A List is a slice that grows within a budget.
type List[T mem.Element] struct {
	// Items is valid until the List next grows. It may be cut shorter.
	Items []T

	array *mem.Array[T]
}

// NewList returns an empty List. Its owner must Free it.
func NewList[T mem.Element](budget *mem.Budget) List[T] {
	array, _ := mem.Make[T](budget, 0) // An empty array always fits.
	return List[T]{array: array}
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
		err := l.array.Resize(used + n + spare)
		if err == nil {
			l.Items = l.array.Data[:used:len(l.array.Data)]
		}
		if err == nil || spare == 0 {
			return err
		}
	}
}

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
