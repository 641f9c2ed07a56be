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

func (b *buffer) reserve(offset, size int64) error {
	if offset+size > math.MaxInt {
		return fmt.Errorf("at over %d bytes, the index is too large for a 32-bit address space", offset+size)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if more := int(offset+size) - len(b.data); more > 0 {
		b.data = append(b.data, make([]byte, more)...)
	}
	return nil
}

func (b *buffer) WriteAt(p []byte, offset int64) (int, error) {
	if err := b.reserve(offset, int64(len(p))); err != nil {
		return 0, err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return copy(b.data[offset:], p), nil
}

func (b *buffer) commit(ctx context.Context) error {
	err := ctx.Err()
	b.committed = err == nil
	return err
}

func (b *buffer) discard() {
	if !b.committed {
		b.data = nil
	}
}
