package part

import (
	"context"
	"encoding/binary"

	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// chunkSize is how much of a section is written at a time: whole blocks, and few
// enough to stay in the second-level cache.
const chunkSize = 64 * storage.BlockSize

// A Share is what one job of a build found.
type Share struct {
	index.Useful

	// Keep, if not nil, picks the share out of Useful, which then holds more.
	Keep func(start, length int64) bool
}

// WriteMemory bounds what Write puts on the heap, for a text of so many positions.
func WriteMemory(positions int64) int64 { return 4*chunkSize + positions/64 }

// Write adds the sections of a part to w. h gives the options, the Rule and the
// part's number; Write returns it with the rest filled in.
func Write(ctx context.Context, w *storage.Writer, h Header, t *index.Text, share Share, progress func(done, total int64)) (_ Header, err error) {
	h.Layout, h.Alphabet, h.Bits, h.Letters = layoutVersion, t.Alphabet, uint16(t.Bits), uint16(len(t.Letters))
	h.Len, h.Records, h.NameBytes, h.Segments = t.Len, int64(len(t.Starts)-1), int64(len(t.Names)), int64(len(t.Segments))
	if h.TextSum, err = h.sumOf(ctx, t); err != nil {
		return h, err
	}
	// A section's size comes before its bytes. The repeats are encoded twice,
	// because holding them encoded would add to the job's memory.
	h, rows, err := encode(ctx, h, share, func([]byte) error { return nil })
	if err != nil {
		return h, err
	}
	header, _ := binary.Append(nil, le, h) // It fails only on a type of no fixed size.
	header, _ = binary.Append(header, le, rows)
	slice, llrsSize := h.textSlice(), rows[len(rows)-1].Offset

	var done int64
	total := int64(len(header)) + slice.Len() + llrsSize
	section := func(tag string, size int64, fill func(write func([]byte) error) error) error {
		s, err := w.Add(tag, true, size)
		if err != nil {
			return err
		}
		start := done
		return fill(func(p []byte) error {
			n, err := s.WriteAt(p, done-start)
			done += int64(n)
			progress(done, total)
			return err
		})
	}
	if err := section(tagHeader, int64(len(header)), func(write func([]byte) error) error { return write(header) }); err != nil {
		return h, err
	}
	if err := section(tagText, slice.Len(), func(write func([]byte) error) error { return eachChunk(ctx, t, slice, write) }); err != nil {
		return h, err
	}
	return h, section(tagLLRs, llrsSize, func(write func([]byte) error) error {
		_, _, err := encode(ctx, h, share, write)
		return err
	})
}

// maxEncoded bounds the bytes of one repeat in LLRS.
const maxEncoded = 4 * binary.MaxVarintLen64

// encode passes section LLRS to write, a chunk at a time. It returns h with the
// repeats counted, and the table of stripes.
//
// A repeat is varints: its start less the start before it, or less its stripe's
// for the first; its length; and if its copies are recorded, those two numbers.
func encode(ctx context.Context, h Header, share Share, write func([]byte) error) (Header, []stripeRow, error) {
	var rows []stripeRow
	var written, reach int64
	h.Repeats, h.Listed = 0, 0
	buffer := make([]byte, 0, chunkSize+maxEncoded)
	listed, minListed, hasCopies := share.Repeats, h.minListed(), h.HasCopies()
	starts, lasts := useful.ReadMarks(share.Marks)
	start := starts.Next()
	for i := range h.stripes() {
		if err := ctx.Err(); err != nil {
			return h, nil, err
		}
		rows = append(rows, stripeRow{written + int64(len(buffer)), reach})
		stripe := h.stripe(i)
		for previous := stripe.Start; start < stripe.End; start = starts.Next() {
			// Starts and ends both ascend, so the k-th marks belong together.
			length := lasts.Next() + 1 - start
			var copies index.Repeat
			if length >= minListed {
				copies, listed = listed[0], listed[1:]
			}
			if share.Keep != nil && !share.Keep(start, length) {
				continue
			}
			buffer = binary.AppendUvarint(buffer, uint64(start-previous))
			buffer = binary.AppendUvarint(buffer, uint64(length))
			previous, reach = start, start+length
			h.Repeats++
			if length >= minListed {
				h.Listed++
				if hasCopies {
					buffer = binary.AppendUvarint(buffer, uint64(copies.Count()))
					buffer = binary.AppendUvarint(buffer, uint64(copies.Other()))
				}
			}
			if len(buffer) >= chunkSize {
				if err := write(buffer[:chunkSize]); err != nil {
					return h, nil, err
				}
				written, buffer = written+chunkSize, append(buffer[:0], buffer[chunkSize:]...)
			}
		}
	}
	return h, append(rows, stripeRow{written + int64(len(buffer)), reach}), write(buffer)
}
