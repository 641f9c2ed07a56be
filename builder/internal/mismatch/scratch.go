package mismatch

import (
	"unsafe"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// scratch holds the arrays behind one thread's slices, which grow with the largest
// group that it has met. They are not on the Go heap, where they would leave
// garbage as they grow and miss out on huge pages.
type scratch struct {
	budget *mem.Budget
	arrays map[unsafe.Pointer]backing // by the address of the slice
}

type backing struct {
	words  *mem.Array[uint64]
	forget func() // empties the slice
}

// resize makes *s n long. What it held is lost. The slice must stay at its address,
// and keep its capacity, until the scratch is released.
func resize[T uint64 | member](account *scratch, s *[]T, n int) error {
	if n > cap(*s) {
		return grow(account, s, n)
	}
	*s = (*s)[:n]
	return nil
}

func grow[T uint64 | member](account *scratch, s *[]T, n int) error {
	if account.arrays == nil {
		account.arrays = map[unsafe.Pointer]backing{}
	}
	b, known := account.arrays[unsafe.Pointer(s)]
	if !known {
		b.words, _ = mem.Make[uint64](account.budget, 0) // An empty array takes nothing.
		b.forget = func() { *s = nil }
		account.arrays[unsafe.Pointer(s)] = b
	}
	var item T
	room := n + min(n, 4096+n/16)
	if err := b.words.Resize(int64(room) * int64(unsafe.Sizeof(item)/8)); err != nil {
		return err
	}
	*s = unsafe.Slice((*T)(unsafe.Pointer(&b.words.Data[0])), room)[:n]
	return nil
}

// release frees the arrays, and empties their slices.
func (s *scratch) release() {
	for _, b := range s.arrays {
		b.forget()
		b.words.Free()
	}
}
