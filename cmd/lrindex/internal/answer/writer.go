package answer

import (
	"io"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/fetch"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A Writer writes rows about the records of one index or scan.
//
// It saves each row the cost of finding its record and escaping the name, with a
// cache that starts afresh when it is full, so that its memory is bounded.
type Writer[R source.Record] struct {
	*row.Writer
	sequence, copies bool

	recordAt func(number int) (R, error)
	last     *Named[R]
	known    map[int]*Named[R]
	room     int // in bytes
}

// A Named is a record with its name ready for a row.
type Named[R source.Record] struct {
	Record R
	Name   row.Encoded
	number int
}

// Rows writes the table that fill makes. It has columns, and then those that
// --sequence and --copies add.
func Rows[R source.Record](t *Table, out io.Writer, c source.Catalog[R], columns []string, fill func(*Writer[R]) error) error {
	if t.sequence {
		columns = append(columns, "sequence")
	}
	if t.copies {
		columns = append(columns, copyColumns...)
	}
	if t.format == row.BED && len(columns) == 12 {
		message.Warn("bedtools takes 12 columns for BED12 and may fail on these; if so, leave out --label or --sequence")
	}
	return row.Write(out, t.format, columns, func(w *row.Writer) error {
		return fill(&Writer[R]{Writer: w, sequence: t.sequence, copies: t.copies, recordAt: c.At})
	})
}

// Record returns the record that has a number.
func (w *Writer[R]) Record(number int) (*Named[R], error) {
	if w.last != nil && w.last.number == number {
		return w.last, nil
	}
	if w.last = w.known[number]; w.last != nil {
		return w.last, nil
	}
	rec, err := w.recordAt(number)
	if err != nil {
		return nil, err
	}
	const size, overhead = 16 << 20, 128
	if w.room <= 0 {
		w.known, w.room = map[int]*Named[R]{}, size
	}
	w.last = &Named[R]{rec, w.Encode(rec.Name()), number}
	w.known[number] = w.last
	w.room -= overhead + 2*len(w.last.Name)
	return w.last, nil
}

// Finish adds the optional columns about s, which is empty if there is no
// answer, and ends the row. Copies need a record of an index.
func (w *Writer[R]) Finish(rec source.Record, s index.Span) (err error) {
	if w.sequence && s.Len() == 0 {
		w.None(1)
	} else if w.sequence {
		err = w.LongText(s.Start, s.End, rec.Sequence)
	}
	if w.copies && err == nil {
		err = writeCopies(w.Writer, rec.(*reader.Record), s)
	}
	if err != nil {
		return err
	}
	return w.EndRow()
}

// Rehearse reads what Finish would, and writes nothing. It is a fetch.Rehearsal.
func (w *Writer[R]) Rehearse(rec *reader.Record, s index.Span) (err error) {
	if head := fetch.Head(s); w.sequence {
		_, err = rec.Sequence(nil, head.Start, head.End)
	}
	if w.copies && err == nil {
		_, err = rec.Copies(s)
	}
	return err
}

func writeCopies(w *row.Writer, rec *reader.Record, repeat index.Span) error {
	if repeat.Len() < index.MinCopyLength {
		w.None(len(copyColumns))
		return nil
	}
	copies, err := rec.Copies(repeat)
	if err != nil {
		return err
	}
	w.Int(copies.Count)
	w.Text([]byte(copies.Other.Record.Name()))
	w.Start(copies.Other.Start)
	w.Strand(copies.Other.Reverse)
	return nil
}
