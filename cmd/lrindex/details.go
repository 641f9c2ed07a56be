package main

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// detailFlags choose the optional columns that describe a substring.
type detailFlags struct{ sequence, copies bool }

var copyColumns = []string{"copies", "copy_name", "copy_start", "copy_strand"}

func (f *detailFlags) declareSequence(flags *pflag.FlagSet) {
	flags.BoolVar(&f.sequence, "sequence", false, "add the column sequence")
}

func (f *detailFlags) declareCopies(flags *pflag.FlagSet) {
	flags.BoolVar(&f.copies, "copies", false, fmt.Sprintf(
		"for exact repeats of %d or more, add the columns\n%s", index.MinCopyLength, list(copyColumns, "and")))
}

func (f *detailFlags) appendColumns(columns []string) []string {
	if f.sequence {
		columns = append(columns, "sequence")
	}
	if f.copies {
		columns = append(columns, copyColumns...)
	}
	return columns
}

// checkIndex refuses an index that lacks a detail at once, not at the first row
// that has a repeat to describe.
func (f *detailFlags) checkIndex(path string, ix *reader.Index) error {
	switch {
	case f.copies && ix.Info().Mismatches > 0:
		return fmt.Errorf("%s is an index with mismatches, which stores no copies for --copies; "+
			"'lrindex locate INDEX REGION' lists a region's", indexName(path))
	case f.sequence:
		return refuseLean(path, ix, "sequence for --sequence")
	case f.copies:
		return refuseLean(path, ix, "copies for --copies")
	}
	return nil
}

// A detailWriter writes the columns that detailFlags chose.
type detailWriter struct {
	detailFlags
	w *row.Writer
}

// endRow completes a row about s, which is empty if there is no answer. Copies
// need a record of an index.
func (d *detailWriter) endRow(rec record, s index.Span) (err error) {
	if d.sequence && s.Len() == 0 {
		d.w.None(1)
	} else if d.sequence {
		err = d.w.LongText(s.Start, s.End, rec.Sequence)
	}
	if d.copies && err == nil {
		err = d.writeCopies(rec.(*reader.Record), s)
	}
	if err != nil {
		return err
	}
	return d.w.EndRow()
}

func (d *detailWriter) writeCopies(rec *reader.Record, repeat index.Span) error {
	if repeat.Len() < index.MinCopyLength {
		d.w.None(len(copyColumns))
		return nil
	}
	copies, err := rec.Copies(repeat)
	if err != nil {
		return err
	}
	d.w.Int(copies.Count)
	d.w.Text([]byte(copies.Other.Record.Name()))
	d.w.Start(copies.Other.Start)
	d.w.Text(strand(copies.Other))
	return nil
}

func strand(o reader.Occurrence) []byte {
	if o.Reverse {
		return []byte("-")
	}
	return []byte("+")
}
