package source

import (
	"errors"
	"iter"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A batch is the result of one region.Reader.Read, with its own copy of the labels.
type batch struct {
	regions []region.Region
	labels  []byte
	err     error

	asked []reader.Region
	hits  []index.Span // one for each region, or none
}

// A BatchQuery answers many regions at once.
type BatchQuery func(hits []index.Span, regions []reader.Region) error

// readAhead yields what r reads, up to and including its final error. Another
// goroutine parses the next batches meanwhile, in a few buffers that circulate.
// It also puts them to ask, unless that is nil, which leaves the caller's
// goroutine only the rows to write.
func readAhead(r *region.Reader, labels bool, ask BatchQuery) iter.Seq[*batch] {
	const buffers = 4
	return func(yield func(*batch) bool) {
		free, full := make(chan *batch, buffers), make(chan *batch, buffers)
		defer close(free)
		for range buffers {
			free <- &batch{regions: make([]region.Region, BatchSize)}
		}
		go func() {
			defer close(full)
			for b := range free {
				more := b.fill(r, labels)
				if ask != nil {
					b.answer(ask)
				}
				if full <- b; !more {
					return
				}
			}
		}()
		for b := range full {
			if !yield(b) {
				return
			}
			free <- b
		}
	}
}

// fill reads into b, and reports whether r can go on.
func (b *batch) fill(r *region.Reader, labels bool) (more bool) {
	n, err := r.Read(b.regions[:BatchSize])
	b.regions, b.labels, b.err = b.regions[:n], b.labels[:0], err
	for i := 0; labels && i < n; i++ {
		start := len(b.labels)
		b.labels = append(b.labels, b.regions[i].Label...)
		b.regions[i].Label = b.labels[start:]
	}
	_, inOneRegion := errors.AsType[*region.Error](err)
	return err == nil || inOneRegion
}

// answer fills b.hits, or empties it. Where the query fails, asking one region at
// a time gives the rows before the failure, and then its error.
func (b *batch) answer(ask BatchQuery) {
	b.asked = b.asked[:0]
	for i := range b.regions {
		r := &b.regions[i]
		b.asked = append(b.asked, reader.Region{Record: r.Record, Start: r.Start, End: r.End})
	}
	b.hits = slices.Grow(b.hits[:0], len(b.asked))[:len(b.asked)]
	if ask(b.hits, b.asked) != nil {
		b.hits = b.hits[:0]
	}
}
