package dominance

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
)

func height(n int64) int { return max(bits.Len64(uint64(max(n, 1)-1))-leafBits, 0) }

// Memory returns the most that New takes from its budget for n dots.
func Memory(n int64) int64 {
	const orders, lists = 3 * 4, 2 * (8 + 8) // bytes for each dot
	return (orders+lists)*n + 2*8*int64(height(n))*rowWords(n)
}

// New builds the tree of dots, on at most two threads.
func New(ctx context.Context, dots Dots, budget *mem.Budget, threads int) (*Tree, error) {
	n := int64(dots.Len())
	if n > math.MaxUint32 {
		return nil, fmt.Errorf("a dominance max structure holds fewer than 2^32 dots, not %d", n)
	}
	if err := budget.Check(Memory(n)); err != nil {
		return nil, err
	}
	t := &Tree{dots: dots, height: height(n), pool: mem.Pool{Budget: budget}}
	if err := t.build(ctx, threads); err != nil {
		t.Free()
		return nil, err
	}
	return t, nil
}

func (t *Tree) build(ctx context.Context, threads int) (err error) {
	n, dots := t.dots.Len(), t.dots
	if t.x.order, err = sorted(ctx, &t.pool, n, nil, dots.X); err != nil {
		return err
	}
	if t.y.order, err = sorted(ctx, &t.pool, n, nil, func(i int) int64 { return ^dots.Y(i) }); err != nil {
		return err
	}
	if t.byWeight, err = sorted(ctx, &t.pool, n, t.x.order.Data, func(i int) int64 { return ^dots.Weight(i) }); err != nil {
		return err
	}
	// All memory is taken first, so that neither thread can fail and leave the other running.
	axes, threads := []*axis{&t.x, &t.y}, min(threads, 2)
	for _, a := range axes {
		a.bits = mem.Take[uint64](&t.pool, int64(t.height)*rowWords(int64(n)))
	}
	room := mem.Take[uint64](&t.pool, int64(threads)*2*int64(n))
	if t.pool.Err != nil {
		return t.pool.Err
	}
	defer room.Free()
	return parallel.For(ctx, threads, 2, 1, func(worker int, i, _ int64) error {
		return t.buildAxis(ctx, axes[i], axes[1-i].order.Data, room.Data[worker*2*n:][:2*n])
	})
}

// inPieces runs a loop of n steps in order, and ends it soon after ctx ends. It is
// for those that reach into memory at random, and so take seconds on a chromosome.
func inPieces(ctx context.Context, n int, do func(from, to int)) error {
	return parallel.For(ctx, 1, int64(n), 1<<20, func(_ int, from, to int64) error {
		do(int(from), int(to))
		return nil
	})
}

// buildAxis fills the rows of a. An item of its lists is a dot's place in
// t.byWeight in the high 32 bits, and its place on the other axis in the low.
func (t *Tree) buildAxis(ctx context.Context, a *axis, other []uint32, room []uint64) error {
	n := len(other)
	lists, next := room[:n], room[n:]
	clear(next)
	err := inPieces(ctx, n, func(from, to int) {
		for place := from; place < to; place++ {
			next[t.byWeight.Data[place]] |= uint64(place) << 32
			next[other[place]] |= uint64(place)
		}
	})
	if err != nil {
		return err
	}
	for place, dot := range a.order.Data {
		lists[place] = next[dot]
	}
	for depth := range t.height {
		if err := ctx.Err(); err != nil {
			return err
		}
		r, half := a.row(depth), t.half(depth)
		for first := 0; first < n; first += 2 * half {
			r.split(next, lists[first:first+min(2*half, n-first)], first, half)
		}
		r.count()
		lists, next = next, lists
	}
	return nil
}

// split sets the bits of the node whose list starts at first, and writes the
// lists of its two halves to next.
func (r row) split(next, list []uint64, first, half int) {
	heavy, light := first, first+half
	least := uint32(math.MaxUint32) // the heavy dots' least place on the other axis
	for i, item := range list {
		if int(item>>32) >= first+half {
			next[light] = item
			light++
			continue
		}
		next[heavy] = item
		heavy++
		at := uint(first + i)
		r[at/64*3] |= 1 << (at % 64)
		if uint32(item) < least {
			least = uint32(item)
			r[at/64*3+1] |= 1 << (at % 64)
		}
	}
}

func (r row) count() {
	var counts uint64
	for i := 0; i < len(r); i += 3 {
		r[i+2] = counts
		counts += uint64(bits.OnesCount64(r[i]))<<32 + uint64(bits.OnesCount64(r[i+1]))
	}
}

// sorted returns the numbers below n by ascending key. Equals keep their order
// in ties, or ascend if that is nil. It is a radix sort from the low digit.
func sorted(ctx context.Context, pool *mem.Pool, n int, ties []uint32, key func(i int) int64) (*mem.Array[uint32], error) {
	const digitBits, digits = 11, 1 << 11
	from, to := mem.Take[uint32](pool, int64(n)), mem.Take[uint32](pool, int64(n))
	if pool.Err != nil {
		return nil, pool.Err
	}
	low, high := int64(math.MaxInt64), int64(math.MinInt64)
	for i := range n {
		from.Data[i], low, high = uint32(i), min(low, key(i)), max(high, key(i))
	}
	copy(from.Data, ties)
	for shift := 0; uint64(high-low)>>shift != 0; shift += digitBits {
		var next [digits + 1]int
		for i := range n {
			next[uint64(key(i)-low)>>shift%digits+1]++
		}
		for d := range digits {
			next[d+1] += next[d]
		}
		err := inPieces(ctx, n, func(first, end int) {
			for _, i := range from.Data[first:end] {
				d := uint64(key(int(i))-low) >> shift % digits
				to.Data[next[d]] = i
				next[d]++
			}
		})
		if err != nil {
			return nil, err
		}
		from, to = to, from
	}
	to.Free()
	return from, nil
}
