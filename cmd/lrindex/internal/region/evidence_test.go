package region

import (
	"strings"
	"testing"
)

func TestRowsThatContradictTheConvention(t *testing.T) {
	const fromOne, fromZero = "a|1|200\na|201|400", "a|1000|1200\na|1200|1400"
	for file, want := range map[string]string{
		fromOne:                                    "one past the end … as BED",
		"chrom|start|end\n" + fromOne:              "one past the end … as BED",
		"chrom|chromStart|chromEnd\n" + fromOne:    "one past the end … as BED",
		"contig|from|to\n" + fromOne:               "not BED's … one past the end",
		"a|7|90\na|91|300\na|500|620\na|621|700":   "one past the end",
		"CONTIG|START|END\n" + fromZero:            "start at the end … as 1-based",
		"CONTIG|START|END\na|0|5":                  "starts at 0 … as 1-based",
		"chrom|chromStart|chromEnd\na|5|5\na|9|11": "start equals the end … as BED",
		fromZero:                                    "",
		"CONTIG|START|END\n" + fromOne:              "",
		"a|2000|2035\na|2036|2090\na|2091|2123":     "",
		"a|7|90\na|91|300":                          "",
		"a|11|12\na|13|14\na|15|16":                 "",
		"a|1|200\nb|201|400":                        "",
		"a|1|200\na|201|400\na|401|600\na|600|1000": "",
	} {
		for _, format := range []Format{Auto, BED} {
			var warnings []string
			for _, line := range transcriptWith(t, strings.NewReader(tabs(file)), testCatalog(), Options{Format: format}, 1) {
				if line[0] == '?' {
					warnings = append(warnings, line)
				}
			}
			if silent := want == "" || format != Auto; silent && warnings != nil ||
				!silent && (len(warnings) != 1 || !matches(warnings[0], "? … "+want+" … --region-format")) {
				t.Errorf("%q as %v: got %q, want %q", file, format, warnings, want)
			}
		}
	}
}

func TestChosenColumns(t *testing.T) {
	const unknown = "id|chromosome|chromosome_start|chromosome_end\nMU1|a|160|160"
	for _, c := range []struct {
		format                     Format
		columns, label, file, want string
	}{
		{OneBased, "chromosome,chromosome_start,chromosome_end", "", unknown, "a 159 160 MU1"},
		{Auto, "2,3,4", "", unknown, "a 159 160 MU1&?in: … as 1-based … --region-format"},
		{Auto, "2,3", "4", unknown, "a 159 160 160"},
		{BED, "2,3", "", unknown, "a 160 161 MU1"},
		{Positions, "2,3,4", "", "x|a|110|160", "a 109 110"},
		{Auto, "2,3,4", "1", "x a 100 160\n# note\ny b 5 9", "a 100 160 x&b 5 9 y&" + doubted},
		{BED, "Where,lo,hi", "what", "My table\nwhat,hi,lo,where\n\"x,y\",160,100,a\nz,NA,5,b", "a 100 160 x,y&!in: line 4: the end … &? … title"},
		{BED, "where,lo,hi", "", "#where|lo|hi\na|100|160", "a 100 160"},
		{OneBased, "where,lo,hi", "", "\"where\" \"lo\" \"hi\"\n\"1\" \"a\" 101 160", "a 100 160"},
		{Auto, "mate,POS,END", "", "#CHROM|POS|END|mate\na|101|160|b", "b 100 160"},
		{BED, "chrom,lo,hi", "", "chrom|start|end|lo|hi\na|1|900|100|160", "a 100 160"},
		{Auto, "", "5", "a|100|160|x|y", "a 100 160 y"},
		{Auto, "", "gene", "#chrom|start|end|name|gene\n" + strings.Repeat("a|1|2|x|y\n", evidenceRows) + "a|1|2|x|z", strings.Repeat("a 1 2 y&", evidenceRows) + "a 1 2 z"},
		{Auto, "chr,from,to", "", unknown, `!!in: --region-columns: there is no column "chr"; the headings are "id", … `},
		{Auto, "chr,from,to", "", "id|x|y|where\nm|1.5.|-|a", `!!in: --region-columns: there is no column "chr"; the headings are "id", … `},
		{Auto, "1,2,9", "", "a|1|2", `!!in: --region-columns: there is no column "9" … from 1 to 3`},
		{Auto, "", "x", "a|1|2", `!!in: --label-column: there is no column "x" … `},
		{Auto, "1,2,3", "", vcfHeader + variant("5", "A", "C", "."), "a 4 5 v&? … does not apply"},
	} {
		o := Options{Format: c.format, Label: c.label}
		if c.columns != "" {
			o.Columns = strings.Split(c.columns, ",")
		}
		checkFileWith(t, testCatalog(), o, tabs(c.file), strings.Split(c.want, "&")...)
	}
}

func FuzzChosenColumns(f *testing.F) {
	f.Add("id|where|lo|hi\nx|a|1|5\n", "where", "3", "hi", "id", uint8(0))
	f.Add("a,1,5\n", "1", "2", "", "", uint8(1))
	f.Fuzz(func(t *testing.T, file, name, start, end, label string, format uint8) {
		o := Options{Format: Format(format % 4), Columns: []string{name, start, end}, Label: label}
		switch {
		case name == "":
			o.Columns = nil
		case end == "":
			o.Columns = o.Columns[:2]
		}
		transcriptWith(t, strings.NewReader(tabs(file)), testCatalog(), o, 4)
	})
}
