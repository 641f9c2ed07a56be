package region

import (
	"strings"
	"testing"
)

func TestTablesWithoutAHeader(t *testing.T) {
	for file, want := range map[string]string{
		"a|110\nb 111\n":        "a 109 110&b 110 111",
		"a 110":                 "a 109 110",
		"a|110\na|5000":         "a 109 110&a 4999 5000",
		"a|110\na|5|9":          "a 109 110&!in: line 2: the row has a third column … ",
		"a|5000\nb|5000":        "!!in: line 1: 5000 is the length … --region-format positions",
		"c|9\nb|5000":           "!in: line 1: there is no record … &!!in: line 2: 5000 is the length … ",
		"a|4900\nb|4700":        "a 4899 4900&b 4699 4700&?in: … chrom.sizes of another assembly … --region-format",
		"a|4900\na|4950":        "a 4899 4900&a 4949 4950",
		"a|4900\nb|110\nb|4700": "a 4899 4900&b 109 110&b 4699 4700",
		"a|110\nb|4700":         "a 109 110&b 4699 4700",
		"a|110|T|9|..,,|II":     "a 109 110&" + doubted,
		"a|110|AC|A|.":          "a 109 111&" + doubted,
		"1|rs1|0|110|A|C":       "1 109 110 rs1&?in: … .bim … --region-format",
		"1|rs1|0.5|110":         "1 109 110 rs1&?in: … .map … --region-format",

		"@HD|VN:1.6\n@SQ|SN:a|LN:5000\na|101|160|+|t1": "a 100 160 t1",
		"@SQ|SN:a|LN:5000\na|101|160":                  "a 100 160&" + doubted,

		"585|a|100|160|trf":                              "a 100 160 trf",
		"73|huge|131000|132000":                          "huge 131000 132000",
		"586|NM_1|huge|-|131072|131080|9|9":              "huge 131072 131080 NM_1",
		"585|463|13|6|17|a|100|160|-4840|+|AluY":         "a 100 160 AluY",
		"NM_1|a|+|100|160|110|150|1|100,|160,":           "a 100 160",
		"G|NM_1|a|+|100|160|110|150|1|100,|160,":         "a 100 160 NM_1",
		"G NM_1 a + 100 160 110 150 2 100,120, 110,160,": "a 100 160 NM_1",
		"1|a|100|160": "!!in: line 1: the record's name is in column 2 … ",

		"250 9.1 0.0 2.5 a 101 160 (4840) + L1 LINE/L1 1 60 (0) 1 *": "a 100 160 L1",

		"a|100|160|a|900|920|sv|9|+|-\n.|-1|-1|b|5|9|x|9|.|+\n.|-1|-1|.|-1|-1": "a 100 160 sv&a 900 920 sv&b 5 9 x&!in: line 3: neither end … ",
		"1|100|160|1|900|920|sv|.|.|.":                                         "1 100 160 sv&1 900 920 sv",
		"a|100|160|b|10|20":                                                    "a 100 160&b 10 20&?in: … BEDPE",

		"@HD|VN:1.6\nr1|0|a|101|60|4M|*|0|0|ACGT|IIII": "!!in: line 2: this looks like SAM … ",
		"a|5000|100|160|+|b|5000|0|60|60|60|60":        "!!in: line 1: this looks like PAF … ",
		"q|a|98.5|60|1|0|1|60|101|160|1e-20|99":        "!!in: line 1: this looks like BLAST … ",
		"track type=wiggle_0\nfixedStep chrom=a":       "!!in: line 2: this is WIG … ",
		`{"name":"a","start":1,"end":2}`:               "!!in: line 1: this is JSON … ",
	} {
		checkFile(t, tabs(file), strings.Split(want, "&")...)
	}
}

func TestRowsThatLookUnlikeBED(t *testing.T) {
	for file, want := range map[string]string{
		"a|100|160|+|t1\nb|1|2|-|t2":               "a 100 160 +&b 1 2 -&?in: column 4 holds a strand … as BED … --region-format",
		"a|160|160|A/G|+\nb|9|9|C/T|+":             "a 159 161 A/G&b 8 10 C/T&?in: … VEP … in 2 rows … --region-format",
		"a|100|102|ACG/-":                          "a 100 102 ACG/-&?in: … VEP … --region-format",
		"a|1|5\na|7|7\na|8|9\nb|3|3":               "a 1 5&a 6 8&a 8 9&b 2 4&?in: … in 2 rows (from line 2) … --region-format",
		"a|101|120|101|160|60":                     "a 101 120 101&?in: … lrindex's 1-based TSV",
		"a|100|160|a|900|920":                      "a 100 160 a&?in: … second region",
		"a|1|30\na|2|31\na|3|31\na|4|9":            "a 1 30&a 2 31&a 3 31&a 4 9&?in: … samtools depth … --region-format",
		"a|1|30\na|2|30":                           "a 1 30&a 2 30&?in: … samtools depth … ",
		"a|1|30\na|2|31\na|3|38":                   "a 1 30&a 2 31&a 3 38&?in: … samtools depth … ",
		"#chrom|start|end|num_probes\na|101|160|5": "a 100 160&?in: the header starts as BED's does … SEG … as 1-based",
		"a|1|0\na|2|0\na|3|0":                      "! … line 1&! … line 2&! … line 3&?in: column 3 of the first row is no end … --region-format",
		"a|110|rs1":                                "! … not a number&?in: column 3 of the first row is no end … ",
	} {
		checkFile(t, tabs(file), strings.Split(want, "&")...)
	}
}

func TestPlainBEDIsSilent(t *testing.T) {
	for _, file := range []string{
		"a|1|30\na|2|31\na|3|32", "a|0|30\na|1|30\na|2|30", "a|100|160|x|0|+", "a|100|101|A/G", "a|100|160|.|.|.",
		"a|100|160|a|120|200", "a|100|160|0.5", "a|100|120|100|160|60", "1|0|40|1|2|1|100|+", "1|5|9|1|160|159|x|.|.|.|.",
		"a|100|160|x|0|+|100|160|0|1|60,|0,", "a|100|160|p|9|.|3.1|-1|-1|30", "#chrom|chromStart|chromEnd\na|5|5",
		"a|100|160|1|0|+|100|160|0|gene|x", "a|100|160|5|+|x|1|2|3|4|5|6", "a|100|160\na|101|160",
	} {
		got := transcript(t, strings.NewReader(tabs(file)), 2)
		if rows := strings.Count(file, "\n") + 1 - strings.Count(file, "#"); len(got) != rows || strings.ContainsAny(strings.Join(got, ""), "?!") {
			t.Errorf("%q: %q", file, got)
		}
	}
}

func TestAGeneIDAfterBEDsColumnsIsNotFeatureCounts(t *testing.T) {
	checkFile(t, tabs("#Chr|Start|End|GeneID\na|100|160|g"), "a 100 160 g")
}

// A reader of the first rows only, as with head, must still see the warning.
func TestADoubtDoesNotWaitForTheEndOfALongFile(t *testing.T) {
	warnings := 0
	file := strings.Repeat(tabs("a|100|160|+"), 3*doubtsWait)
	r, err := NewReader(strings.NewReader(file), "in", testCatalog(), Options{Warn: func(string) { warnings++ }})
	for rows := 0; err == nil && rows <= doubtsWait; {
		var n int
		n, err = r.Read(make([]Region, 100))
		rows += n
	}
	if err != nil || warnings != 1 {
		t.Errorf("%d warnings, %v", warnings, err)
	}
}

func TestTheUserSaysHowATableCounts(t *testing.T) {
	for _, c := range []struct {
		format     Format
		file, want string
	}{
		{BED, "a|100|160|+|t1\na|5|5", "a 100 160 +&a 4 6"},
		{BED, "#CHROM|POS|END\na|100|160", "a 100 160"},
		{BED, "#CHROM|POS|x\na|100|160", "a 100 160"},
		{BED, "a|10|12|ACG|-", "a 10 12 ACG"},
		{BED, "a|100|160|b|10|20", "a 100 160 b"},
		{BED, "\"a\",100,160", "a 100 160"},
		{BED, "id;chr;start;end\nx;a;100;160", "a 100 160 x"},
		{BED, "585|a|100|160", "a 100 160"},
		{OneBased, "a|101|160|x\ntrack name=y\nb 1 2", "a 100 160 x&b 0 2"},
		{OneBased, "a|101|160|+|t1", "a 100 160 t1"},
		{OneBased, "a 160 160 A/G + v1\na 11 10 -/C + v2\na 11 10 C/T +", "a 159 160 v1&a 9 11 v2&! … before the start"},
		{OneBased, "a|100|2345|A|G", "a 99 2345 A"},
		{OneBased, "chr|start|end|width\na|101|160|59", "a 100 160 59"},
		{OneBased, "chr|start|end|gene\na|101|160|g", "a 100 160 g"},
		{OneBased, "V1|V2|V3\na|101|160", "a 100 160&? … title"},
		{OneBased, "a|0|5", "! … 1-based"},
		{Positions, "a|110|3\nb|5000|0", "a 109 110&b 4999 5000"},
		{Positions, "a|5000", "a 4999 5000"},
		{Positions, "a,110", "a 109 110"},
		{Positions, "a|110|AC|A", "a 109 110"},
		{Positions, "Chromosome|Start|Ratio|MedianRatio\na|110|2|2", "a 109 110"},
		{Positions, "#query|sites|sites_0\na|2|2", "!! … counts"},
		{Positions, "a:5-9", "a 4 9"},
		{BED, vcfHeader + variant("5", "A", "C", "."), "a 4 5 v"},
		{BED, variant("5", "A", "C", "."), "a 4 5 v"},
		{BED, feature("a", "5", "9", "."), "a 4 9"},
	} {
		checkFileWith(t, testCatalog(), Options{Format: c.format}, tabs(c.file), strings.Split(c.want, "&")...)
	}
}

func TestNamesWithEscapes(t *testing.T) {
	c := catalogOf("x", `a\b`, `c\d`, `c\\d`, "#x", "t\tab", "track name")
	checkFileWith(t, c, Options{}, tabs(`#x|1|2`, `#y|1|2`, `a\b|1|2`, `a\\b|1|2`, `t\tab|1|2`, `track name|1|2`, `c\\d|1|2`),
		"#x 1 2", `a\b 1 2`, `a\b 1 2`, "t\tab 1 2", "track name 1 2", "!in: line 7: … ambiguous")
	checkFileWith(t, c, Options{}, tabs("#name|start|end|length", `c\\d|1|2|2`, `c\\\\d|1|2|2`, "#x|1|2|2"), `c\d 0 2`, `c\\d 0 2`, "#x 0 2")
	checkFileWith(t, c, Options{}, "# note\n#x:2-3\n#x:4\n#y:4\n", "#x 1 3", "#x 3 4")
}
