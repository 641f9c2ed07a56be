package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/pflag"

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
	about:    "Shows an index's alphabet, strands, counts, sections and first records.",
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
			write := writeInfo
			switch {
			case *asJSON && *records:
				return usagef("--json lists the records already; leave out --records")
			case *asJSON:
				write = writeInfoJSON
			case *records:
				write = writeRecordLengths
			}
			return fromIndex(args[0], "", nil, func(ix *reader.Index, out *output.Output) error { return write(out, ix) })
		}
	},
}

func writeInfo(out io.Writer, ix *reader.Index) error {
	const recordsShown = 25
	buffer := bufio.NewWriter(out) // It remembers a failed write.
	w := tabwriter.NewWriter(buffer, 0, 0, 2, ' ', 0)
	info := ix.Info()
	for _, fact := range facts(info) {
		fmt.Fprintf(w, "%s\t%s\n", fact[0], fact[1])
	}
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

func facts(info reader.Info) [][2]string {
	lean := "no"
	if info.Lean {
		lean = "yes"
	}
	return [][2]string{
		{"format version", fmt.Sprint(info.Version)},
		{"file size", units.Plural(info.FileSize, "byte")},
		{"alphabet", info.Alphabet.String()},
		{"strands", strandsIndexed(info)},
		{"lean", lean},
		{"records", units.Commas(info.Records)},
		{"positions", units.Commas(info.Positions)},
		{"breaks", units.Commas(info.Breaks)},
		{"useful LLRs", units.Commas(info.Useful)},
		{fmt.Sprintf("  of %d or more", index.MinLongLength), units.Commas(info.Long)},
		{"longest repeat", units.Commas(info.LongestRepeat)},
	}
}

func strandsIndexed(info reader.Info) string {
	if info.BothStrands {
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

type jsonInfo struct {
	FormatVersion int           `json:"format_version"`
	FileSize      int64         `json:"file_size"`
	Alphabet      string        `json:"alphabet"`
	Strands       string        `json:"strands"`
	Lean          bool          `json:"lean"`
	RecordCount   int64         `json:"record_count"`
	Positions     int64         `json:"positions"`
	Breaks        int64         `json:"breaks"`
	Useful        int64         `json:"useful_llrs"`
	Long          int64         `json:"long_llrs"`
	LongestRepeat int64         `json:"longest_repeat"`
	Sections      []jsonSection `json:"sections"`
	Records       []jsonRecord  `json:"records"`
}

type jsonSection struct {
	Tag  string `json:"tag"`
	Size int64  `json:"size"`
}

type jsonRecord struct {
	Name   string `json:"name"`
	Length int64  `json:"length"`
}

func writeInfoJSON(out io.Writer, ix *reader.Index) error {
	info := ix.Info()
	doc := jsonInfo{
		FormatVersion: info.Version, FileSize: info.FileSize,
		Alphabet: info.Alphabet.String(), Strands: strandsIndexed(info), Lean: info.Lean,
		RecordCount: info.Records, Positions: info.Positions, Breaks: info.Breaks,
		Useful: info.Useful, Long: info.Long, LongestRepeat: info.LongestRepeat,
	}
	for _, s := range info.Sections {
		doc.Sections = append(doc.Sections, jsonSection{s.Tag, s.Size})
	}
	for rec, err := range ix.Records() {
		if err != nil {
			return err
		}
		doc.Records = append(doc.Records, jsonRecord{rec.Name(), rec.Len()})
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(doc)
}
