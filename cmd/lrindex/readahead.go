package main

import (
	"errors"
	"iter"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
)

// A batch is the result of one region.Reader.Read, with its own copy of the labels.
type batch struct {
	regions []region.Region
	labels  []byte
	err     error
}

// readAhead yields what r reads, up to and including its final error. Another
// goroutine parses the next batches meanwhile, in a few buffers that circulate.
func readAhead(r *region.Reader, labels bool) iter.Seq2[[]region.Region, error] {
	const buffers = 4
	return func(yield func([]region.Region, error) bool) {
		free, full := make(chan *batch, buffers), make(chan *batch, buffers)
		defer close(free)
		for range buffers {
			free <- &batch{regions: make([]region.Region, batchSize)}
		}
		go func() {
			defer close(full)
			for b := range free {
				more := b.fill(r, labels)
				if full <- b; !more {
					return
				}
			}
		}()
		for b := range full {
			if !yield(b.regions, b.err) {
				return
			}
			free <- b
		}
	}
}

// fill reads into b, and reports whether r can go on.
func (b *batch) fill(r *region.Reader, labels bool) (more bool) {
	n, err := r.Read(b.regions[:batchSize])
	b.regions, b.labels, b.err = b.regions[:n], b.labels[:0], err
	for i := 0; labels && i < n; i++ {
		start := len(b.labels)
		b.labels = append(b.labels, b.regions[i].Label...)
		b.regions[i].Label = b.labels[start:]
	}
	_, inOneRegion := errors.AsType[*region.Error](err)
	return err == nil || inOneRegion
}
