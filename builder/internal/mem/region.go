package mem

import (
	"fmt"
	"os"
)

const (
	// minMapped is the size from which an array has a mapping of its own.
	minMapped = 256 << 10

	// hugePage is the size of a huge page on the usual 4 KiB systems.
	hugePage = 2 << 20
)

// A pager gets zeroed memory from the operating system.
type pager struct {
	allocate func(size int) ([]byte, error)
	release  func(pages []byte)

	// remap resizes pages without a copy. It is nil if the system cannot.
	remap func(pages []byte, size int) ([]byte, error)
}

// A region is the bytes behind an Array. All of pages is charged to the budget,
// and what lies past size is zero.
type region struct {
	budget *Budget
	pages  []byte
	size   int
}

func (r *region) resize(size int) error {
	var err error
	switch old := len(r.pages); {
	case min(old, size) < minMapped:
		err = r.replace(size, size-old, r.move)
	case system.remap != nil:
		err = r.replace(size, size-old, r.remap)
	case size > old:
		err = r.replace(size, size, r.move)
	case size > old/2 || r.replace(size, size, r.move) != nil:
		// A smaller copy is not worth it, or does not fit beside the original.
		clear(r.pages[min(size, r.size):r.size])
	}
	if err == nil {
		r.size = size
	}
	return err
}

// replace takes new pages from get, which needs extra bytes while it works.
func (r *region) replace(size, extra int, get func(size int) ([]byte, error)) error {
	held := int64(max(extra, 0))
	if held > 0 {
		if err := r.budget.Reserve(held); err != nil {
			return err
		}
	}
	pages, err := get(size)
	if err != nil {
		r.budget.Release(held)
		return fmt.Errorf("allocating %d bytes: %w", size, err)
	}
	r.budget.Release(held + int64(len(r.pages)-size))
	r.pages = pages
	return nil
}

func (r *region) move(size int) (pages []byte, err error) {
	if size >= minMapped {
		if pages, err = system.allocate(size); err != nil {
			return nil, err
		}
	} else if size > 0 {
		pages = make([]byte, size, (size+7)&^7) // Whole words are aligned as words.
	}
	copy(pages, r.pages[:r.size])
	if len(r.pages) >= minMapped {
		system.release(r.pages)
	}
	return pages, nil
}

func (r *region) remap(size int) ([]byte, error) {
	// The rest of the last page survives, and must be zero if it returns.
	if size < r.size {
		clear(r.pages[size:min(r.size, wholePages(size))])
	}
	return system.remap(r.pages, size)
}

func wholePages(size int) int {
	page := os.Getpagesize()
	return (size + page - 1) / page * page
}
