package reader

import (
	"iter"
	"sync"

	"github.com/lrindex/lrindex/index"
)

// A source gives an iterator's items a chunk at a time, and then an empty one.
type source[T any] interface{ Next(v *index.View) []T }

// A cursor reads a source. It takes the guard once for each chunk, and never
// holds it while the caller's loop runs.
type cursor[T any] struct {
	index  *Index
	source source[T]
	pool   *sync.Pool // where the source goes back to, if anywhere
	err    error
}

// items yields the items of the cursor that open returns. It has this shape so
// that the compiler inlines it, and the caller's loop body into it.
func items[T any](open func() cursor[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		c := open()
	chunks:
		for {
			chunk, err := c.next()
			for i := range chunk {
				if !yield(chunk[i], err) {
					break chunks
				}
			}
			if len(chunk) == 0 || err != nil {
				break
			}
		}
		c.close()
	}
}

// next returns the next chunk. With an error, that is one zero item.
func (c *cursor[T]) next() (chunk []T, err error) {
	if err = c.err; err == nil {
		err = c.index.read(func(v *index.View) { chunk = c.source.Next(v) })
	}
	if err != nil {
		return make([]T, 1), err
	}
	return chunk, nil
}

func (c *cursor[T]) close() {
	if c.pool != nil {
		c.pool.Put(c.source)
	}
}
