package part

import (
	"bytes"
	"context"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/index"
)

// The parts carry a text as one run of bytes, of which each has a slice. The run
// is the text's arrays end to end. Those of 8-byte numbers come first, and the
// run is cut only at multiples of 8, so no number is ever split.
const wordSize = 8

// An array is one of a text's slices, seen as bytes. get copies them out from an
// offset, and put copies them in.
type array struct {
	size     int64
	get, put func(p []byte, offset int64)
}

func arraysOf(t *index.Text) []array {
	segmentField := func(i int64) *int64 {
		if i%2 == 0 {
			return &t.Segments[i/2].Start
		}
		return &t.Segments[i/2].End
	}
	return []array{
		wordArray(len(t.Starts), func(i int64) *int64 { return &t.Starts[i] }),
		wordArray(len(t.NameStarts), func(i int64) *int64 { return &t.NameStarts[i] }),
		wordArray(2*len(t.Segments), segmentField),
		byteArray(t.Letters),
		byteArray(t.Names),
		packedArray(t),
	}
}

func wordArray(n int, word func(i int64) *int64) array {
	get := func(p []byte, offset int64) {
		for i := offset / wordSize; len(p) > 0; i, p = i+1, p[wordSize:] {
			le.PutUint64(p, uint64(*word(i)))
		}
	}
	put := func(p []byte, offset int64) {
		for i := offset / wordSize; len(p) > 0; i, p = i+1, p[wordSize:] {
			*word(i) = int64(le.Uint64(p))
		}
	}
	return array{int64(n) * wordSize, get, put}
}

func byteArray(data []byte) array {
	get := func(p []byte, offset int64) { copy(p, data[offset:]) }
	put := func(p []byte, offset int64) { copy(data[offset:], p) }
	return array{int64(len(data)), get, put}
}

// packedArray gives zeros for the bits past the text, which may hold anything.
func packedArray(t *index.Text) array {
	bits := t.Len * int64(t.Bits)
	a := byteArray(t.Packed[:(bits+7)/8])
	a.get = func(p []byte, offset int64) {
		if n := copy(p, t.Packed[offset:]); offset+int64(n) == a.size {
			p[n-1] &= 0xff << (8*a.size - bits)
		}
	}
	return a
}

// overlay lays p over the run from an offset, and calls visit for each array that
// it overlaps, with that piece of p and the offset in the array.
func overlay(arrays []array, p []byte, offset int64, visit func(a array, p []byte, offset int64)) {
	for _, a := range arrays {
		if n := min(int64(len(p)), a.size-offset); n > 0 {
			visit(a, p[:n], offset)
			p = p[n:]
		}
		offset = max(offset-a.size, 0)
	}
}

// eachChunk passes a slice of a text's run to use, a chunk at a time.
func eachChunk(ctx context.Context, t *index.Text, slice index.Span, use func(chunk []byte) error) error {
	arrays, buffer := arraysOf(t), make([]byte, min(chunkSize, slice.Len()))
	for offset := slice.Start; offset < slice.End; offset += chunkSize {
		chunk := buffer[:min(chunkSize, slice.End-offset)]
		overlay(arrays, chunk, offset, func(a array, p []byte, offset int64) { a.get(p, offset) })
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := use(chunk); err != nil {
			return err
		}
	}
	return nil
}

func (b Build) packedSize() int64 { return (b.Len*int64(b.Bits) + 7) / 8 }

// textSize returns the length of the run.
func (b Build) textSize() int64 {
	return 2*wordSize*(b.Records+1+b.Segments) + int64(b.Letters) + b.NameBytes + b.packedSize()
}

// textSlice returns the bytes of the run that h's part holds.
func (h Header) textSlice() index.Span {
	size := h.textSize()
	each := (size/(wordSize*int64(h.Parts)) + 1) * wordSize
	return index.Span{Start: min(h.Part*each, size), End: min((h.Part+1)*each, size)}
}

// sumOf returns the checksum of the run of t, which b describes.
func (b Build) sumOf(ctx context.Context, t *index.Text) (uint64, error) {
	hash := xxhash.New()
	err := eachChunk(ctx, t, index.Span{End: b.textSize()}, func(chunk []byte) error {
		_, err := hash.Write(chunk)
		return err
	})
	return hash.Sum64(), err
}

// validText reports whether t keeps the rules that the index's writers rely on.
func validText(t *index.Text) bool {
	last := len(t.Starts) - 1
	if t.Starts[0] != 0 || t.Starts[last] != t.Len || !slices.IsSorted(t.Starts) ||
		t.NameStarts[0] != 0 || t.NameStarts[last] != int64(len(t.Names)) || !slices.IsSorted(t.NameStarts) ||
		t.Alphabet == index.DNA && !bytes.Equal(t.Letters, []byte("ACGT")) {
		return false
	}
	for i := range last {
		if t.Starts[i] == t.Starts[i+1] {
			return false
		}
	}
	end := int64(-1)
	for _, s := range t.Segments {
		if s.Start <= end || s.End <= s.Start {
			return false
		}
		end = s.End
	}
	return end < t.Len
}
