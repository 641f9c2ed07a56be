package track

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/reader"
)

// WriteBedGraph writes a row for each step.
func (t *Track) WriteBedGraph(out io.Writer) error {
	return t.writeText(out, func(w *row.Writer, rec *reader.Record) (addStep, error) {
		name := w.Encode(rec.Name())
		return func(step reader.Step) error { return w.BedGraph(name, step.Start, step.End, step.Value) }, nil
	})
}

// WriteWIG writes windows as fixedStep, and other steps as variableStep.
func (t *Track) WriteWIG(out io.Writer) error {
	return t.writeText(out, func(w *row.Writer, rec *reader.Record) (addStep, error) {
		if strings.ContainsFunc(rec.Name(), unicode.IsSpace) {
			return nil, fmt.Errorf("a WIG cannot hold the name %q, which has a space; write bedGraph or bigWig instead", rec.Name())
		}
		if t.Options.Window > 0 {
			return fixedSteps(w, rec, t.Options.Window), nil
		}
		return variableSteps(w, rec), nil
	})
}

// writeText writes the lines that are complete, even if a later one fails.
func (t *Track) writeText(out io.Writer, begin func(*row.Writer, *reader.Record) (addStep, error)) error {
	return row.Write(out, row.BED, nil, func(w *row.Writer) error {
		return t.each(t.Regions, func(rec *reader.Record) (addStep, error) { return begin(w, rec) })
	})
}

// fixedSteps writes a block for each run of windows. HMMcopy and ichorCNA take
// a block's fields by their order, and want one block for a record, so the
// record's short last window stays in it. A window that a region has clipped
// gets a block of its own length.
func fixedSteps(w *row.Writer, rec *reader.Record, window int64) addStep {
	name := w.Encode(rec.Name())
	var blockSpan, next int64 // the length and the start of a step that would continue the block
	return func(step reader.Step) error {
		span := step.End - step.Start
		if step.Start%window == 0 && step.End == rec.Len() {
			span = window
		}
		if span != blockSpan || step.Start != next {
			w.Encoded(fmt.Appendf(nil, "fixedStep chrom=%s start=%d step=%d span=%[3]d", name, step.Start+1, span))
			w.EndRow()
		}
		blockSpan, next = span, step.End
		w.Float(step.Value)
		return w.EndRow()
	}
}

// variableSteps writes a block for each run of steps of one length. There may
// be nearly as many blocks as steps, so their first line is put together cheaply.
func variableSteps(w *row.Writer, rec *reader.Record) addStep {
	line := fmt.Appendf(nil, "variableStep chrom=%s span=", w.Encode(rec.Name()))
	prefix := len(line)
	var blockSpan int64
	return func(step reader.Step) error {
		if span := step.End - step.Start; span != blockSpan {
			blockSpan, line = span, strconv.AppendInt(line[:prefix], span, 10)
			w.Encoded(line)
			w.EndRow()
		}
		w.Int(step.Start + 1)
		w.Float(step.Value)
		return w.EndRow()
	}
}
