// Package row writes tables as TSV, BED or JSON Lines, with no allocation for
// a row. Callers give positions 0-based and half-open, and the format decides
// how they are shown.
package row

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Format is a way of writing rows.
type Format uint8

// The formats.
const (
	TSV   Format = iota // 1-based and inclusive, under a header line
	BED                 // 0-based and half-open, with no header
	JSONL               // 1-based and inclusive, one object a line
)

// String returns the format's name in lower case.
func (f Format) String() string { return [...]string{"tsv", "bed", "jsonl"}[f] }

// flushSize is the number of buffered bytes that causes a write. It is what a
// pipe holds on Linux, so the reader works while the next lot is formatted.
const flushSize = 64 << 10

// A Writer buffers rows. Call one field method for each column, then EndRow.
// The first failed write is remembered, and returned by every later EndRow.
type Writer struct {
	w      io.Writer
	format Format
	origin int64    // the number shown for the first position
	keys   []string // for JSONL, what precedes each column's value
	buf    []byte
	whole  int // bytes of buf that hold complete rows
	column int
	err    error

	fractions []fraction
	scratch   []byte // for LongText
}

// NewWriter returns a Writer of rows with the given columns.
func NewWriter(w io.Writer, format Format, columns ...string) *Writer {
	rw := &Writer{w: w, format: format}
	switch format {
	case TSV:
		rw.origin = 1
		rw.buf = []byte("#" + strings.Join(columns, "\t") + "\n")
	case JSONL:
		rw.origin = 1
		before := `{"`
		for _, name := range columns {
			rw.keys = append(rw.keys, before+name+`":`)
			before = `,"`
		}
	}
	return rw
}

// Write writes the table that fill makes. If fill fails, the rows that it
// completed are still written.
func Write(out io.Writer, format Format, columns []string, fill func(*Writer) error) error {
	w := NewWriter(out, format, columns...)
	if err := fill(w); err != nil {
		w.Flush()
		return err
	}
	return w.Close()
}

// field returns the buffer, extended with what precedes the next value.
func (w *Writer) field() []byte {
	w.column++
	switch {
	case w.keys != nil:
		return append(w.buf, w.keys[w.column-1]...)
	case w.column > 1:
		return append(w.buf, '\t')
	}
	return w.buf
}

// Int writes a number that is not negative.
func (w *Writer) Int(n int64) { w.buf = appendInt(w.field(), uint64(n)) }

// Float writes a number that is not negative, in full and in the fewest digits
// that read back as it. Finding those is slow, and a track has few distinct
// fractions, so the digits are cached.
func (w *Writer) Float(x float64) {
	if n := int64(x); float64(n) == x {
		w.Int(n)
		return
	}
	const cacheBits, mix = 12, 0x9e3779b97f4a7c15
	if w.fractions == nil {
		w.fractions = make([]fraction, 1<<cacheBits)
	}
	f := &w.fractions[math.Float64bits(x)*mix>>(64-cacheBits)]
	if f.value != x {
		f.value, f.text = x, strconv.AppendFloat(f.text[:0], x, 'f', -1, 64)
	}
	w.Encoded(f.text)
}

type fraction struct {
	value float64
	text  Encoded
}

// Start writes the first position of a span.
func (w *Writer) Start(position int64) { w.Int(position + w.origin) }

// Span writes the two columns of a span.
func (w *Writer) Span(start, end int64) {
	if w.keys != nil || max(start+w.origin, end) >= 1e8 {
		w.Start(start)
		w.Int(end)
		return
	}
	// Spans are most of a table, so the usual one is written with no call.
	first, m := shortInt(uint32(start + w.origin))
	second, n := shortInt(uint32(end))
	buf := slices.Grow(w.field(), 17)
	to := buf[len(buf):][:17]
	binary.LittleEndian.PutUint64(to, first)
	to[m] = '\t'
	binary.LittleEndian.PutUint64(to[m+1:], second)
	w.buf, w.column = buf[:len(buf)+m+1+n], w.column+1
}

// None writes n columns that have no value.
func (w *Writer) None(n int) {
	for range n {
		if w.format == JSONL {
			w.buf = append(w.field(), "null"...)
		} else {
			w.buf = append(w.field(), '.')
		}
	}
}

// An Encoded is a value in the form that one Writer writes it.
type Encoded []byte

// Encode escapes text once, for use in many rows.
func (w *Writer) Encode(text string) Encoded {
	return w.quote(w.escape(w.quote(nil), []byte(text)))
}

// Encoded writes a value that is already encoded.
func (w *Writer) Encoded(value Encoded) { w.buf = append(w.field(), value...) }

// Text writes any bytes as text.
func (w *Writer) Text(text []byte) {
	w.buf = w.quote(w.escape(w.quote(w.field()), text))
}

// LongText writes the positions from start to end as text, in constant memory.
// read appends a part of them to dst.
func (w *Writer) LongText(start, end int64, read func(dst []byte, start, end int64) ([]byte, error)) error {
	if w.scratch == nil {
		w.scratch = make([]byte, flushSize)
	}
	w.buf = w.quote(w.field())
	for start < end && w.err == nil {
		stop := min(end, start+int64(len(w.scratch)))
		part, err := read(w.scratch[:0], start, stop)
		if err != nil {
			return err
		}
		if stop < end {
			part = trimPartialRune(part)
		}
		w.buf = w.escape(w.buf, part)
		start += int64(len(part))
		if len(w.buf)-w.whole >= flushSize {
			w.write(len(w.buf))
		}
	}
	w.buf = w.quote(w.buf)
	return w.err
}

// Strand writes + or -.
func (w *Writer) Strand(reverse bool) {
	sign := byte('+')
	if reverse {
		sign = '-'
	}
	w.buf = w.quote(append(w.quote(w.field()), sign))
}

// BedGraph writes a whole row of a BED table: a name, a span and a value. A
// track may have a row for every position, and this saves a call for each field.
func (w *Writer) BedGraph(name Encoded, start, end int64, value float64) error {
	buf := append(append(w.buf, name...), '\t')
	buf = append(appendInt(buf, uint64(start)), '\t')
	w.buf, w.column = appendInt(buf, uint64(end)), 3
	w.Float(value)
	return w.EndRow()
}

// EndRow completes a row.
func (w *Writer) EndRow() error {
	if w.format == JSONL {
		w.buf = append(w.buf, '}')
	}
	w.buf = append(w.buf, '\n')
	w.column, w.whole = 0, len(w.buf)
	if w.whole >= flushSize {
		w.write(w.whole)
	}
	return w.err
}

// Flush writes the complete rows. A header waits for the first of them.
func (w *Writer) Flush() error {
	w.write(w.whole)
	return w.err
}

// Close writes what is left of a table that is complete, even if it is empty.
func (w *Writer) Close() error {
	w.write(len(w.buf))
	return w.err
}

// write passes on the first n bytes of the buffer.
func (w *Writer) write(n int) {
	if n > 0 && w.err == nil {
		_, w.err = w.w.Write(w.buf[:n])
	}
	w.buf = w.buf[:copy(w.buf, w.buf[n:])]
	w.whole = 0
}
