package storage

import (
	"context"
	"fmt"
	"math"
	"sync"
)

// buffer is a sink in memory.
type buffer struct {
	mu        sync.Mutex
	data      []byte
	committed bool
}

func (b *buffer) WriteAt(p []byte, offset int64) (int, error) {
	end := offset + int64(len(p))
	if end > math.MaxInt {
		return 0, fmt.Errorf("at over %d bytes, the index is too large for a 32-bit address space", end)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if more := int(end) - len(b.data); more > 0 {
		b.data = append(b.data, make([]byte, more)...)
	}
	return copy(b.data[offset:], p), nil
}

func (b *buffer) Commit(ctx context.Context) error {
	err := ctx.Err()
	b.committed = err == nil
	return err
}

func (b *buffer) Abort() {
	if !b.committed {
		b.data = nil
	}
}
