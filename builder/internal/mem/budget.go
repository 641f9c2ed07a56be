// Package mem keeps a build within its memory budget. Large arrays come from
// the operating system, so that freeing one lowers the process's size at once.
package mem

import (
	"fmt"
	"sync"
)

// An ExceededError reports that a budget is too small. It is public, as
// builder.MemoryError, whose comment lists its fields.
type ExceededError struct {
	Need, Limit int64 // bytes
}

func (e *ExceededError) Error() string {
	const mib = 1 << 20
	return fmt.Sprintf("the build needs about %dM of memory, and may use only %dM", (e.Need+mib-1)/mib, e.Limit/mib)
}

// A Budget counts bytes in use against a limit. It is safe for concurrent use.
type Budget struct {
	// Refuse lets a test fail a request that would fit. It is otherwise nil.
	Refuse func() bool

	mu          sync.Mutex
	limit, used int64
}

// NewBudget returns a budget of limit bytes.
func NewBudget(limit int64) *Budget { return &Budget{limit: limit} }

// Left returns the bytes not in use.
func (b *Budget) Left() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.limit - b.used
}

// Check returns an *ExceededError if n more bytes do not fit.
func (b *Budget) Check(n int64) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.check(n)
}

// Reserve counts n more bytes as in use, or returns an *ExceededError.
func (b *Budget) Reserve(n int64) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := b.check(n); err != nil {
		return err
	}
	b.used += n
	return nil
}

// Release gives back n reserved bytes.
func (b *Budget) Release(n int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.used -= n
}

func (b *Budget) check(n int64) error {
	if n > b.limit-b.used || b.Refuse != nil && b.Refuse() {
		return &ExceededError{Need: b.used + n, Limit: b.limit}
	}
	return nil
}
