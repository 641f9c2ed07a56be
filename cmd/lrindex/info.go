package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/httpfile"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var infoCommand = command{
	name:     "info",
	synopsis: "INDEX",
	summary:  "what an index holds",
	about: `Shows an index's alphabet, strands, mismatches, counts, sections and first
records. Given a part from build --part, it shows which part of what build.`,
	examples: []string{
		"lrindex info genome.lri",
		"lrindex info genome.lri --records > genome.sizes",
	},
	first: "INDEX",
	most:  1,
	define: func(flags *pflag.FlagSet) action {
		asJSON := flags.Bool("json", false, "write one JSON object, with every record")
		records := flags.Bool("records", false, "write only the name and length of every record")
		return func(args []string) error {
			write, writePart := writeInfo, writePartInfo
			switch {
			case *asJSON && *records:
				return usagef("--json lists the records already; leave out --records")
			case *asJSON:
				write, writePart = writeInfoJSON, writePartJSON
			case *records:
				write = writeRecordLengths
			}
			err := fromIndex(args[0], "", nil, func(ix *reader.Index, out *output.Output) error { return write(out, ix) })
			if !errors.Is(err, reader.ErrNotIndex) || *records || httpfile.IsURL(args[0]) {
				return err
			}
			part, partErr := builder.ReadPartInfo(args[0])
			if errors.Is(partErr, builder.ErrNotPart) {
				return err // It says what the file is.
			} else if partErr != nil {
				return partErr
			}
			return writeOutput("", nil, func(out *output.Output) error { return writePart(out, part) })
		}
	},
}

func writeInfo(out io.Writer, ix *reader.Index) error {
	const recordsShown = 25
	buffer := bufio.NewWriter(out) // It remembers a failed write.
	w := tabwriter.NewWriter(buffer, 0, 0, 2, ' ', 0)
	info := ix.Info()
	writeFacts(w, indexFacts(info))
	fmt.Fprint(w, "\nsection\tbytes\n")
	for _, s := range info.Sections {
		fmt.Fprintf(w, "%s\t%s\n", row.Escape(s.Tag), units.Commas(s.Size))
	}
	fmt.Fprint(w, "\nrecord\tlength\n")
	for number := range int(min(info.Records, recordsShown)) {
		rec, err := ix.RecordAt(number)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%s\t%s\n", row.Escape(rec.Name()), units.Commas(rec.Len()))
	}
	if info.Records > recordsShown {
		fmt.Fprintf(w, "and %s more, which --records lists\n", units.Commas(info.Records-recordsShown))
	}
	w.Flush()
	return buffer.Flush()
}

func writePartInfo(out io.Writer, p builder.PartInfo) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	writeFacts(w, partFacts(p))
	return w.Flush()
}

// A fact is a line of info's first table.
type fact struct{ name, value string }

func writeFacts(w *tabwriter.Writer, facts []fact) {
	for _, f := range facts {
		fmt.Fprintf(w, "%s\t%s\n", f.name, f.value)
	}
}

func indexFacts(info reader.Info) []fact {
	return slices.Concat([]fact{
		{"format version", fmt.Sprint(info.Version)},
		{"file size", units.Plural(info.FileSize, "byte")},
	}, commonFacts(info.Summary), []fact{
		{"breaks", units.Commas(info.Breaks)},
		{"useful LLRs", units.Commas(info.Useful)},
		{fmt.Sprintf("  of %d or more", index.MinLongLength), units.Commas(info.Long)},
		{"longest repeat", units.Commas(info.LongestRepeat)},
	})
}

func partFacts(p builder.PartInfo) []fact {
	return slices.Concat([]fact{
		{"part", fmt.Sprintf("%d/%d", p.Part, p.Parts)},
		{"fingerprint", fingerprint(p)},
		{"file size", units.Plural(p.FileSize, "byte")},
	}, commonFacts(index.Summary{
		Alphabet: p.Alphabet, BothStrands: p.BothStrands, Lean: p.Lean, Mismatches: p.Mismatches, MinLength: p.MinLength,
		Records: p.Records, Positions: p.Positions,
	}), []fact{{"repeats held", units.Commas(p.Repeats)}})
}

// commonFacts are those that an index shares with its parts.
func commonFacts(s index.Summary) []fact {
	lean := "no"
	if s.Lean {
		lean = "yes"
	}
	facts := []fact{{"alphabet", s.Alphabet.String()}, {"strands", strandsIndexed(s.BothStrands)}, {"lean", lean}}
	if s.Mismatches > 0 {
		facts = append(facts, fact{"mismatches", fmt.Sprint(s.Mismatches)}, fact{"min length", units.Commas(s.MinLength)})
	}
	return append(facts, fact{"records", units.Commas(s.Records)}, fact{"positions", units.Commas(s.Positions)})
}

func fingerprint(p builder.PartInfo) string { return fmt.Sprintf("%016x", p.Fingerprint) }

func strandsIndexed(both bool) string {
	if both {
		return "both"
	}
	return "forward"
}

func writeRecordLengths(out io.Writer, ix *reader.Index) error {
	return writeRows(out, row.BED, nil, func(w *row.Writer) error {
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
