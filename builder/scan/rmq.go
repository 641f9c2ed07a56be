package scan

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// rmq is the paper's Algorithms 5 and 6 as package index has them, on the
// sections of a lean index.
type rmq struct {
	*index.View
	*mem.Pool // of the sections
}

func newRMQ(p *preparation, u index.Useful) (finder, error) {
	const lean = true
	pool, sections := &mem.Pool{Budget: p.Budget}, map[string]index.Section{}
	marks, _ := index.MarkParts(&p.Text, u.Marks)
	for _, part := range slices.Concat(index.TextParts(&p.Text, lean), marks, index.RepeatParts(&p.Text, u, p.options.BothStrands, lean)) {
		data := mem.Take[byte](pool, part.Size).Data
		err := parallel.For(p.ctx, p.Threads, int64(len(data)), 64*index.BlockSize, func(_ int, from, to int64) error {
			part.Fill(data[from:to], from)
			return nil
		})
		if err := cmp.Or(pool.Err, err); err != nil {
			pool.Free()
			return nil, err
		}
		sections[part.Tag] = checkedSection(data)
	}
	return rmq{index.NewView(func(tag string) (index.Section, bool) {
		section, ok := sections[tag]
		return section, ok
	}), pool}, nil
}

// checkedSection calls every block checked: none has been on a disk.
func checkedSection(data []byte) index.Section {
	checked := make([]atomic.Uint32, len(data)/index.BlockSize/32+1)
	for i := range checked {
		checked[i].Store(math.MaxUint32)
	}
	return index.Section{Data: data, Checked: checked}
}
