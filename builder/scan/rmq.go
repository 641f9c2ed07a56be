package scan

import (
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
	view     *index.View
	sections map[string]*mem.Array[byte]
}

func newRMQ(p *preparation, u index.Useful) (finder, error) {
	const lean = true
	r := &rmq{sections: make(map[string]*mem.Array[byte])}
	marks, _ := index.MarkParts(&p.Text, u.Marks)
	for _, part := range slices.Concat(index.TextParts(&p.Text, lean), marks, index.RepeatParts(&p.Text, u, p.options.BothStrands, lean)) {
		if err := r.add(p, part); err != nil {
			r.free()
			return nil, err
		}
	}
	r.view = index.NewView(r.section)
	return r, nil
}

func (r *rmq) add(p *preparation, part index.Part) error {
	section, err := mem.Make[byte](p.Budget, part.Size)
	if err != nil {
		return err
	}
	r.sections[part.Tag] = section
	return parallel.For(p.ctx, p.Threads, part.Size, 64*index.BlockSize, func(_ int, from, to int64) error {
		part.Fill(section.Data[from:to], from)
		return nil
	})
}

// section calls every block checked: none has been on a disk.
func (r *rmq) section(tag string) (index.Section, bool) {
	section, ok := r.sections[tag]
	if !ok {
		return index.Section{}, false
	}
	checked := make([]atomic.Uint32, len(section.Data)/index.BlockSize/32+1)
	for i := range checked {
		checked[i].Store(math.MaxUint32)
	}
	return index.Section{Data: section.Data, Checked: checked}, true
}

func (r *rmq) longest(query Span) Span { return r.view.Longest(query) }

func (r *rmq) allLongest(dst []Span, query Span) []Span { return r.view.AllLongest(dst, query) }

func (r *rmq) free() {
	for _, section := range r.sections {
		section.Free()
	}
}
