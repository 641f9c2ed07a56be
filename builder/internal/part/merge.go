package part

import (
	"context"
	"math/bits"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// A tile is the tileLen positions that are merged at a time. Their repeats are put in
// order by storing each at its start, in an array that fits the first-level
// cache. That costs the same for any number of parts, which a heap would not.
const tileLen = 4096

// mostBlocks is how many blocks a cursor reads at a time, if memory allows.
const mostBlocks = 8

// A merger is the state of one thread of a merge.
type merger struct {
	cursors   []cursor // one for each part
	minListed int64

	// If out is nil, the merger only counts the LLRs that it would list.
	out     *useful.Set
	marker  useful.OrderedMarker
	counted int64

	// For each position of the tile: whether a repeat starts there, the end of
	// the longest, and that repeat in full if it is long enough to be listed.
	starts  [tileLen / 64]uint64
	ends    [tileLen]int64
	repeats [tileLen]index.Repeat

	listed []index.Repeat // the tile's, on their way out
}

// mergerMemory bounds what a merger takes, if its cursors read so many blocks.
func (s *Set) mergerMemory(blocks int) int64 {
	const perPosition, perCursor = 8 + 2*24 + 1, 256
	return tileLen*perPosition + int64(len(s.Files)*(perCursor+blocks*storage.BlockSize))
}

// MergeMemory returns the least that Merge needs, with its useful.Set, and what is
// enough for those and for writing the index's repeats afterwards.
func (s *Set) MergeMemory() (least, ample int64) {
	const inList, inAll = 24, 44 // bytes for each listed LLR
	fixed := s.Len/4 + s.mergerMemory(1)
	return fixed + inList*s.leastListed, fixed + s.Len/64 + inAll*s.mostListed + 4<<20
}

// CountListed makes MergeMemory precise, at the price of reading the repeats. With
// mismatches, most of a part's repeats lie inside those of other parts, so the
// headers alone give a figure that is several times too high.
func (s *Set) CountListed(ctx context.Context) error {
	if s.leastListed == s.mostListed {
		return nil
	}
	m := s.newMerger(nil, 1)
	for stripe := range s.stripes() {
		if err := m.mergeStripe(ctx, stripe, s.stripe(stripe)); err != nil {
			return err
		}
	}
	s.leastListed, s.mostListed = m.counted, m.counted
	return nil
}

// Merge gives out the useful LLRs.
func (s *Set) Merge(ctx context.Context, out *useful.Set, budget *mem.Budget, threads int, progress func(done, total int64)) error {
	// The mergers take at most half of what the list of repeats surely leaves.
	_, ample := s.MergeMemory()
	spare, blocks := (budget.Left()+s.Len/4-ample)/2, mostBlocks
	for blocks > 1 && int64(threads)*s.mergerMemory(blocks) > spare {
		blocks /= 2
	}
	for threads > 1 && int64(threads)*s.mergerMemory(blocks) > spare {
		threads--
	}
	// The heap keeps this memory after the merge, so it stays reserved if the job goes on.
	heap := int64(threads) * s.mergerMemory(blocks)
	if err := budget.Reserve(heap); err != nil {
		return err
	}
	mergers := make([]*merger, threads)
	var done atomic.Int64
	err := parallel.For(ctx, threads, s.stripes(), 1, func(worker int, stripe, _ int64) error {
		if mergers[worker] == nil {
			mergers[worker] = s.newMerger(out, blocks)
		}
		if err := mergers[worker].mergeStripe(ctx, stripe, s.stripe(stripe)); err != nil {
			return err
		}
		progress(done.Add(1), s.stripes())
		return nil
	})
	if err != nil {
		budget.Release(heap)
	}
	return err
}

func (s *Set) newMerger(out *useful.Set, blocks int) *merger {
	m := &merger{
		cursors: make([]cursor, len(s.Files)), minListed: s.minListed(), out: out,
		listed: make([]index.Repeat, 0, tileLen),
	}
	if out != nil {
		m.marker = out.NewOrderedMarker()
	}
	size := maxEncoded + blocks*storage.BlockSize
	buffers := make([]byte, size*len(s.Files))
	for i, f := range s.Files {
		m.cursors[i] = cursor{file: f, buffer: buffers[i*size:][:size]}
	}
	return m
}

func (m *merger) mergeStripe(ctx context.Context, number int64, stripe index.Span) (err error) {
	var reach int64
	for i := range m.cursors {
		c := &m.cursors[i]
		if err := c.seek(number); err != nil {
			return err
		}
		reach = max(reach, c.file.rows[number].Reach)
	}
	for from := stripe.Start; from < stripe.End; from += tileLen {
		for i := range m.cursors {
			if err := m.gather(&m.cursors[i], from); err != nil {
				return err
			}
		}
		if reach, err = m.emit(from, reach); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if m.out != nil {
		m.marker.Flush()
	}
	return nil
}

// gather takes a part's repeats that start in the tile at from.
func (m *merger) gather(c *cursor, from int64) error {
	for c.start < from+tileLen {
		if i := uint(c.start) % tileLen; c.end > m.ends[i] {
			m.starts[i/64] |= 1 << (i % 64)
			m.ends[i] = c.end
			if length := c.end - c.start; length >= m.minListed {
				m.repeats[i] = index.NewRepeat(c.start, length, c.count, c.other)
			}
		}
		if !c.nextTiny() {
			if err := c.next(); err != nil {
				return err
			}
		}
	}
	return nil
}

// emit empties the tile at from, giving out each repeat that ends beyond the
// reach. It returns the new reach.
func (m *merger) emit(from, reach int64) (int64, error) {
	listed := m.listed[:0]
	for w, word := range &m.starts {
		for ; word != 0; word &= word - 1 {
			i := w*64 + bits.TrailingZeros64(word)
			start, end := from+int64(i), m.ends[i]
			m.ends[i] = 0
			if end <= reach {
				continue
			}
			reach = end
			if m.out != nil {
				m.marker.Add(start, end)
			}
			if end-start >= m.minListed {
				listed = append(listed, m.repeats[i])
			}
		}
	}
	clear(m.starts[:])
	if m.out == nil {
		m.counted += int64(len(listed))
		return reach, nil
	}
	return reach, m.out.List(listed)
}
