package main

import (
	"errors"
	"io"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/answer"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/describe"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/reader"
	"github.com/lrindex/lrindex/reader/remote"
)

var infoCommand = cli.Command{
	Name:     "info",
	Synopsis: "INDEX",
	Summary:  "show what an index holds",
	About: `Shows an index's alphabet, strands, mismatches, counts, sections and first
records. For an index from compare, it lists how much each background shares.
Given a part from --part, it shows which part of what build.`,
	Examples: []string{
		"lrindex info genome.lri",
		"lrindex info genome.lri --records > genome.sizes",
	},
	Needs: "an INDEX",
	Most:  1,
	Define: func(flags *cli.Flags) cli.Action {
		asJSON := flags.Bool("json", false, "write one JSON object, with every record")
		records := flags.Bool("records", false, "write only the name and length of every record")
		return func(args []string) error {
			if *asJSON && *records {
				return message.Usagef("--json lists the records already; leave out --records")
			}
			err := answer.FromIndex(args[0], "", nil, func(ix source.Index, out *output.Output) error {
				if *records {
					return writeRecordLengths(out, ix.Index)
				}
				return describe.Index(out, ix.Index, *asJSON)
			})
			if !errors.Is(err, reader.ErrNotIndex) || *records || remote.IsURL(args[0]) {
				return err
			}
			part, partErr := builder.ReadPartInfo(args[0])
			if errors.Is(partErr, builder.ErrNotPart) {
				return err // It says what the file is.
			} else if partErr != nil {
				return partErr
			}
			return output.Write("", nil, func(out *output.Output) error { return describe.Part(out, part, *asJSON) })
		}
	},
}

func writeRecordLengths(out io.Writer, ix *reader.Index) error {
	return row.Write(out, row.BED, nil, func(w *row.Writer) error {
		for rec, err := range ix.Records() {
			if err != nil {
				return err
			}
			w.Text([]byte(rec.Name()))
			w.Int(rec.Len())
			if err := w.EndRow(); err != nil {
				return err
			}
		}
		return nil
	})
}
