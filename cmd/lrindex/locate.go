package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var locateCommand = command{
	name:     "locate",
	synopsis: "INDEX REGION",
	summary:  "every occurrence of a region's sequence, as BED6",
	about: `Lists every exact occurrence of the region's sequence on the strands indexed,
its own included, in the columns name, start, end, the region, 0 and the strand.

` + aboutRegions,
	examples: []string{"lrindex locate genome.lri X:1,000-1,020"},
	first:    "INDEX",
	most:     2,
	define: func(flags *pflag.FlagSet) action {
		var path string
		outputFlag(flags, &path, "write to FILE")
		return func(args []string) error {
			if len(args) < 2 {
				return usagef("locate needs a REGION")
			}
			return fromIndex(args[0], path, nil, func(ix *reader.Index, out *output.Output) error {
				if err := refuseLean(args[0], ix, "sequence to search"); err != nil {
					return err
				}
				return writeRows(out, row.BED, nil, func(w *row.Writer) error { return locate(w, ix, args[1]) })
			})
		}
	},
}

func locate(w *row.Writer, ix *reader.Index, arg string) error {
	rec, span, err := findRegion(ix, arg)
	if err != nil {
		return err
	}
	label := w.Encode(fmt.Sprintf("%s:%d-%d", rec.Name(), span.Start+1, span.End))
	found := false
	for o, err := range rec.Locate(context.Background(), span.Start, span.End) {
		if err != nil {
			return err
		}
		found = true
		w.Text([]byte(o.Record.Name()))
		w.Span(o.Start, o.End)
		w.Encoded(label)
		w.Int(0)
		w.Text(strand(o))
		if err := w.EndRow(); err != nil {
			return err
		}
	}
	if !found {
		warn("the region holds a break, such as an N, so it matches nothing, not even itself")
	}
	return nil
}

// findRegion reads the one region of a command that takes no more.
func findRegion(ix *reader.Index, arg string) (*reader.Record, index.Span, error) {
	r, err := parseRegion(arg, catalogOf(ix))
	if err != nil {
		return nil, index.Span{}, err
	}
	rec, err := ix.RecordAt(r.Record)
	if err == nil && rec.Len() == 0 {
		err = fmt.Errorf("record %q is empty", rec.Name())
	}
	return rec, index.Span{Start: r.Start, End: r.End}, err
}
