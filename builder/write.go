package builder

import (
	"context"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// chunkSize is how much of a section is made at a time: it is still in the
// second-level cache when it is checksummed and written.
const chunkSize = 512 << 10

// A chunk is a piece of a section, to be filled and written.
type chunk struct {
	fill         func(dst []byte, off int64)
	section      *storage.SectionWriter
	offset, size int64
}

// writeSections appends sections to w. Each thread takes a buffer of at most
// chunkSize.
func writeSections(ctx context.Context, w *storage.Writer, sections []index.Part, threads int, progress func(done, total int64)) error {
	var chunks []chunk
	var total, largest int64
	for _, p := range sections {
		section, err := w.Add(p.Tag, p.Required, p.Size)
		if err != nil {
			return err
		}
		for offset := int64(0); offset < p.Size; offset += chunkSize {
			chunks = append(chunks, chunk{p.Fill, section, offset, min(chunkSize, p.Size-offset)})
		}
		total, largest = total+p.Size, max(largest, p.Size)
	}
	buffers := make([][]byte, threads)
	var done atomic.Int64
	return parallel.For(ctx, threads, int64(len(chunks)), 1, func(worker int, i, _ int64) error {
		if buffers[worker] == nil {
			buffers[worker] = make([]byte, min(chunkSize, largest))
		}
		c := chunks[i]
		data := buffers[worker][:c.size]
		c.fill(data, c.offset)
		if _, err := c.section.WriteAt(data, c.offset); err != nil {
			return err
		}
		progress(done.Add(c.size), total)
		return nil
	})
}

// textWriteMemory bounds what writing index.TextParts puts on the heap: a
// buffer, the table of names, and the checksums.
func textWriteMemory(positions, records int64) int64 {
	return chunkSize + 16*records + positions/256
}

// repeatWriteMemory bounds the same for the other sections: a buffer, the counts of
// marks, the checksums, and the RMQ structures on the long LLRs.
func repeatWriteMemory(u index.Useful) int64 {
	size := chunkSize + int64(len(u.Marks))/4 + int64(len(u.Repeats))/2
	for _, r := range u.Repeats {
		if r.Len() >= index.MinLongLength {
			size += 16
		}
	}
	return size
}
