package index

import (
	"context"
	"encoding/binary"
	"math/bits"
)

// Most sections are tables: rows of unsigned fields of one width.

// tablePadding zero bytes end a table, so that any field is one 8-byte load.
const tablePadding = 8

// rowBatch is how many rows are produced or compared at a time.
const rowBatch = 256

// dimensions are what the shapes of all tables depend on.
type dimensions struct {
	length int64 // of the text
	width  int64 // of a field, in bytes
}

// newDimensions picks the narrowest field that holds a position on either strand
// and an offset into the names.
func newDimensions(length, nameBytes int64) dimensions {
	largest := uint64(max(2*length, nameBytes, 1))
	return dimensions{length, int64(bits.Len64(largest)+7) / 8}
}

func textDimensions(t *Text) dimensions { return newDimensions(t.Len, int64(len(t.Names))) }

func (dims dimensions) tableSize(count, columns int64) int64 {
	return count*columns*dims.width + tablePadding
}

// rows is the contents of a table, computed on demand.
type rows struct {
	count, columns int64

	// read fills dst with the fields of whole rows, from row first on.
	read func(dst []int64, first int64)
}

// eachRow returns the rows that row computes one at a time.
func eachRow(count, columns int64, row func(dst []int64, i int64)) rows {
	return rows{count, columns, func(dst []int64, i int64) {
		for ; len(dst) > 0; dst, i = dst[columns:], i+1 {
			row(dst[:columns], i)
		}
	}}
}

// part encodes r.
func (r rows) part(tag string, dims dimensions) Part {
	rowSize := r.columns * dims.width
	fill := func(dst []byte, off int64) {
		fields := make([]int64, rowBatch*r.columns)
		encoded := make([]byte, dims.tableSize(rowBatch, r.columns))
		// A block can begin in the middle of a row, whose first bytes are skipped.
		for row, skip := off/rowSize, off%rowSize; row < r.count && len(dst) > 0; skip = 0 {
			n := min(rowBatch, r.count-row)
			r.read(fields[:n*r.columns], row)
			for i, field := range fields[:n*r.columns] {
				binary.LittleEndian.PutUint64(encoded[int64(i)*dims.width:], uint64(field))
			}
			dst = dst[copy(dst, encoded[skip:n*rowSize]):]
			row += n
		}
		clear(dst)
	}
	return Part{Tag: tag, Required: true, Size: dims.tableSize(r.count, r.columns), Fill: fill}
}

// A table decodes rows from a section of the right size.
type table struct {
	section
	count, columns, width int64
}

// fields is a checked range of a table.
type fields struct {
	data  []byte
	width int
}

// at returns field i, counting row by row.
func (f fields) at(i int) int64 {
	mask := uint64(1)<<(uint(f.width)*8&63) - 1 // The &63 spares a test for wider shifts.
	return int64(binary.LittleEndian.Uint64(f.data[i*f.width:]) & mask)
}

// span returns fields i and i+1.
func (f fields) span(i int) Span { return Span{f.at(i), f.at(i + 1)} }

// read returns the fields of n rows from row first on.
func (t *table) read(first, n int64) fields {
	if first < 0 || n < 0 || first > t.count-n {
		t.damaged("a reference points outside it")
	}
	rowSize := t.columns * t.width
	from, to := uint(first*rowSize), uint((first+n)*rowSize+tablePadding)
	// Most reads lie in one block that is already checked, and need no call.
	if block := from / BlockSize; to > (block+1)*BlockSize || !t.checked(block) {
		t.bytes(int64(from), int64(to-from))
	}
	return fields{t.Data[from:to], int(t.width)}
}

// field returns one field.
func (t *table) field(row int64, column int) int64 { return t.read(row, 1).at(column) }

// verifyEqual checks that t holds want.
func (t *table) verifyEqual(ctx context.Context, want rows) {
	buffer := make([]int64, rowBatch*t.columns)
	for row := int64(0); row < t.count && ctx.Err() == nil; row += rowBatch {
		n := min(rowBatch, t.count-row)
		want.read(buffer[:n*t.columns], row)
		got := t.read(row, n)
		for i, field := range buffer[:n*t.columns] {
			if got.at(i) != field {
				t.damaged("it disagrees with the section it is derived from")
			}
		}
	}
}
