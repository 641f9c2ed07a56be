// Package describe says what an index or a part holds, as text or as JSON.
package describe

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A fact is a member of the JSON object and, if it has a label, a line of the text.
type fact struct {
	label, key string
	text, json string // the value in each
}

func count(label, key string, n int64) fact { return fact{label, key, units.Commas(n), fmt.Sprint(n)} }

func word(label, key, value string) fact { return fact{label, key, value, quote(value)} }

func quote(text string) string {
	quoted, _ := json.Marshal(text) // No string fails.
	return string(quoted)
}

func fileSize(n int64) fact {
	return fact{"file size", "file_size", units.Plural(n, "byte"), fmt.Sprint(n)}
}

func indexFacts(info reader.Info) []fact {
	longest, comparison := "longest repeat", []fact(nil)
	if info.IsComparison() {
		mmers := fmt.Sprintf("%d-mers", info.MinLength)
		longest, comparison = "longest shared", []fact{count(mmers, "mmers", info.Mmers), share("  shared", info.SharedMmers, info.Mmers)}
	}
	return slices.Concat([]fact{
		count("format version", "format_version", int64(info.Version)),
		fileSize(info.FileSize),
	}, commonFacts(info.Summary), []fact{
		count("breaks", "breaks", info.Breaks),
		count("useful LLRs", "useful_llrs", info.Useful),
		count(fmt.Sprintf("  of %d or more", index.MinLongLength), "long_llrs", info.Long),
		count(longest, "longest_repeat", info.LongestRepeat),
	}, comparison)
}

// share is how many of a target's M-mers are shared.
func share(label string, shared, mmers int64) fact {
	return fact{label, "shared_mmers", units.Commas(shared) + " (" + units.Percent(shared, mmers) + ")", fmt.Sprint(shared)}
}

func partFacts(p builder.PartInfo) []fact {
	held := count("repeats held", "repeats", p.Repeats)
	if p.Quorum > 0 {
		held = count("backgrounds held", "backgrounds_held", p.OwnBackgrounds)
	}
	return slices.Concat([]fact{
		{"part", "part", fmt.Sprintf("%d/%d", p.Part, p.Parts), fmt.Sprint(p.Part)},
		count("", "parts", int64(p.Parts)),
		word("fingerprint", "fingerprint", fmt.Sprintf("%016x", p.Fingerprint)),
		fileSize(p.FileSize),
	}, commonFacts(index.Summary{
		Alphabet: p.Alphabet, BothStrands: p.BothStrands, Lean: p.Lean, Mismatches: p.Mismatches, MinLength: p.MinLength,
		Records: p.Records, Positions: p.Positions, Quorum: p.Quorum, Backgrounds: p.Backgrounds,
	}), []fact{held})
}

// commonFacts are those that an index shares with its parts.
func commonFacts(s index.Summary) []fact {
	strands, lean := "forward", "no"
	if s.BothStrands {
		strands = "both"
	}
	if s.Lean {
		lean = "yes"
	}
	mismatches, minLength := count("mismatches", "mismatches", int64(s.Mismatches)), count("min length", "min_length", s.MinLength)
	if s.MinLength == 0 { // An exact index has neither.
		mismatches.label, minLength.label = "", ""
	}
	var comparison []fact
	if s.IsComparison() {
		comparison = []fact{count("backgrounds", "background_count", s.Backgrounds), count("quorum", "quorum", s.Quorum)}
	}
	return slices.Concat([]fact{
		word("alphabet", "alphabet", s.Alphabet.String()),
		word("strands", "strands", strands),
		{"lean", "lean", lean, fmt.Sprint(s.Lean)},
		mismatches,
		minLength,
	}, comparison, []fact{
		count("records", "record_count", s.Records),
		count("positions", "positions", s.Positions),
	})
}

// Index describes an index. The text lists only its first records.
func Index(out io.Writer, ix *reader.Index, asJSON bool) error {
	const recordsShown = 25
	info := ix.Info()
	sections := list{heading: "section\tbytes", key: "sections", nameKey: "tag", sizeKey: "size"}
	for _, s := range info.Sections {
		sections.items = append(sections.items, item{name: s.Tag, size: s.Size})
	}
	records := list{heading: "record\tlength", key: "records", nameKey: "name", sizeKey: "length"}
	for rec, err := range ix.Records() {
		if err != nil {
			return err
		}
		if len(records.items) == recordsShown && !asJSON {
			records.footer = fmt.Sprintf("and %s more, which --records lists\n", units.Commas(info.Records-recordsShown))
			break
		}
		records.items = append(records.items, item{name: rec.Name(), size: rec.Len()})
	}
	if !info.IsComparison() {
		return write(out, asJSON, indexFacts(info), sections, records)
	}
	backgrounds := list{
		heading: fmt.Sprintf("background\tlength\tdigest\tshared %d-mers", info.MinLength),
		key:     "backgrounds", nameKey: "name", sizeKey: "length",
	}
	for b, err := range ix.Backgrounds() {
		if err != nil {
			return err
		}
		more := []fact{word("", "digest", fmt.Sprintf("%016x", b.Digest)), share("", b.SharedMmers, info.Mmers)}
		backgrounds.items = append(backgrounds.items, item{b.Name, b.Size, more})
	}
	return write(out, asJSON, indexFacts(info), sections, records, backgrounds)
}

// Part describes a part of a build.
func Part(out io.Writer, p builder.PartInfo, asJSON bool) error {
	return write(out, asJSON, partFacts(p))
}

// A list is a table of names and sizes in the text, and an array of objects in JSON.
type list struct {
	heading, footer       string
	key, nameKey, sizeKey string
	items                 []item
}

type item struct {
	name string
	size int64
	more []fact // further columns
}

func write(out io.Writer, asJSON bool, facts []fact, lists ...list) error {
	w := bufio.NewWriter(out) // It remembers a failed write.
	if asJSON {
		writeJSON(w, facts, lists)
	} else {
		writeText(w, facts, lists)
	}
	return w.Flush()
}

func writeText(out io.Writer, facts []fact, lists []list) {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, f := range facts {
		if f.label != "" {
			fmt.Fprintf(w, "%s\t%s\n", f.label, f.text)
		}
	}
	for _, l := range lists {
		fmt.Fprintf(w, "\n%s\n", l.heading)
		for _, it := range l.items {
			fmt.Fprintf(w, "%s\t%s", row.Escape(it.name), units.Commas(it.size))
			for _, f := range it.more {
				fmt.Fprint(w, "\t", f.text)
			}
			fmt.Fprintln(w)
		}
		fmt.Fprint(w, l.footer)
	}
	w.Flush()
}

func writeJSON(w io.Writer, facts []fact, lists []list) {
	before := "{"
	for _, f := range facts {
		fmt.Fprintf(w, "%s\n  %q: %s", before, f.key, f.json)
		before = ","
	}
	for _, l := range lists {
		fmt.Fprintf(w, ",\n  %q: [", l.key)
		before = ""
		for _, it := range l.items {
			fmt.Fprintf(w, "%s\n    {\n      %q: %s,\n      %q: %d", before, l.nameKey, quote(it.name), l.sizeKey, it.size)
			for _, f := range it.more {
				fmt.Fprintf(w, ",\n      %q: %s", f.key, f.json)
			}
			fmt.Fprint(w, "\n    }")
			before = ","
		}
		fmt.Fprint(w, "\n  ]")
	}
	fmt.Fprint(w, "\n}\n")
}
