package pattern

import (
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/index"
)

func TestNoOligoIsLost(t *testing.T) {
	check(t, dna, map[string]string{
		"Gene,F,R,Probe\ng,<1>,<2>,<3>\n":                      "g/F=<1> | g/R=<2> | g/Probe=<3>",
		"primer,5' to 3',Reverse Complement\n1R,<1>,<3>\n":     "1R/5' to 3'=<1> | 1R/Reverse Complement=<3>",
		"primer,5' to 3',RC\n1F,<1>,\n1R,<2>,<3>\n":            "1F/5' to 3'=<1> | 1R/5' to 3'=<2> | 1R/RC=<3>",
		"Gene,Forward,Probe\ng1,<1>,-\ng2,<1>,-\ng3,<1>,<3>\n": "g1/Forward=<1> | g2/Forward=<1> | g3/Forward=<1> | g3/Probe=<3>",
		"V4 <4> <3>\n": "V4/2=<4> | V4/3=<3>",
		"primer\t<1>\t<3>\tV4\nbarcode\tACGTACGT\tTTGCAAGC\ts1\nbarcode\tACGTTTGT\t\ts2\n": "V4/2=<1> | V4/3=<3> | s1/2=ACGTACGT | s1/3=TTGCAAGC | s2/2=ACGTTTGT",
		"ID=x\nPRIMER_LEFT_0=<1>\nPRIMER_RIGHT_0=<3>\n=\n":                                 "PRIMER_LEFT_0=<1> | PRIMER_RIGHT_0=<3>",
		"ID,Name,Seq\n<1>,a,<2>\n":                                                         "a/ID=<1> | a/Seq=<2>",
		"name,seq,seq\na,<1>,<2>\n":                                                        "a/2=<1> | a/3=<2>",
		"x,GAATTC,GGATCC\n":                                                                "x/2=GAATTC | x/3=GGATCC",
		"g,<1>,#N/A,<3>\n":                                                                 "g/2=<1> | g/4=<3>",
		"g,<1>,lot # 5,<3>\n":                                                              "g/2=<1> | g/4=<3>",

		"contig\tstart\tstop\ttarget\tcontext\nc1\t1\t19\t<1>\tT<1>G\nc2\t1\t21\t<3>\tA<3>G\n": "c1/target=<1> | c1/context=T<1>G | c2/target=<3> | c2/context=A<3>G",

		"name,seq,note\na,<1>,was <3> or <4>\nb,<2>,new\n": `a=<1> | b=<2> | warning: f: line 2: "<3>" in column "note" is not searched for; --pattern-columns … | warning: f: line 2: "<4>" …`,
		"a,<1>,GAATTC\n":                    `a=<1> | warning: f: line 1: "GAATTC" in column 3 is not searched for …`,
		"a,<1> <3>\n":                       "a=<1><3> | warning: f: line 1: the two oligos in one cell were joined …",
		"id,F,R\na,<1>,ask me\nb,<1>,<2>\n": `a/F=<1> | b/F=<1> | b/R=<2> | warning: f: line 2: "ask me" in column "R" is no sequence …`,
	})
}

func TestNothingElseIsSearchedFor(t *testing.T) {
	check(t, dna, map[string]string{
		"name,sequence\np1,<1>\np2,NA\np3,TBD\np4,nan\np5,N/A\np6,-\np7,\n": `p1=<1> | warning: f: skipped 6 rows with no oligo; the first is line 3, "p2 NA"`,
		"#Name,Fwd,Rev\n#16s_off,<1>,<3>\n12s_on,<2>,<4>\n":                 "12s_on/Fwd=<2> | 12s_on/Rev=<4>",
		"GATA\tWGATAR\n": "GATA=WGATAR",
		"WGATAR\tGATA\n": "GATA=WGATAR",
		"GATA WGATAR\n":  `=GATAWGATAR | warning: f: line 1: "GATA" was read as a part …`,
		"#id,fwd,rev\n# by Jo, Al, Mo\na,<1>,<2>#2nd try\n": "a/fwd=<1> | a/rev=<2>",
		"GGATCC,BamHI\n":             "BamHI=GGATCC",
		"name,strand,dna\na,R,<1>\n": "a=<1>",
		"id,seq\nTP53_<1>,<1>\n":     "TP53_<1>=<1>",
		"id,source,seq\na,Human brain DNA,<1>\nb,Dynactin subunit 1,<2>\n": "a=<1> | b=<2>",
		"/data/genome\nNNNNNNNNNNNNNNNNNNNNNRG\n<1>NNN 3\n":                `=<1>NNN | warning: f: line 2: "NNNNNNNNNNNNNNNNNNNNNRG" is nearly all N …`,
		"XcmI,CCANNNNNNNNNTGG\n":                                           "XcmI=CCANNNNNNNNNTGG",
		"c1\t100\t120\tamp_1_LEFT\t1\t+\n":                                 "error: f has no sequences; for regions use -R …",
		"c1\t100\t120\tCAT\t1\t+\n":                                        "error: f has no sequences; for regions use -R …",
		"chrom\tstart\tend\tstrand\nc1\t100\t120\t+\n":                     "error: f has no sequences; for regions use -R …",
	})
}

func TestNamesTellPatternsApart(t *testing.T) {
	check(t, dna, map[string]string{
		"c1\t100\t118\tamp_1_LEFT\t1\t+\t<1>\nc2\t10\t30\tamp_2_LEFT\t1\t+\t<3>\n": "amp_1_LEFT=<1> | amp_2_LEFT=<3>",
		"gene_id,UID,seq\nABC,lib_001,<1>\nABC,lib_002,<3>\n":                      "lib_001=<1> | lib_002=<3>",
		"id,seq,gene\n1,<1>,abc\n2,<3>,def\n":                                      "abc=<1> | def=<3>",
		"id,seq,gene\n1,<1>,abc\n2,<3>,abc\n":                                      "1=<1> | 2=<3>",
		"id,seq,gene\n407,<1>,abc\n512,<3>,def\n":                                  "407=<1> | 512=<3>",
		"code,name,seq\na,,<1>\nb,,<2>\nc,x,<3>\n":                                 "a=<1> | b=<2> | c=<3>",
		"well,name,seq\nA1,x,<1>\nA2,y,<2>\nA3,,<3>\n":                             "x=<1> | y=<2> | =<3>",
		"Locus,Seq_F,Seq_R,Name_F,Name_R\nx,<1>,<3>,xF,xR\n":                       "x/Seq_F=<1> | x/Seq_R=<3>",
		"Locus,FwdName,Forward,RevName,Reverse\nx,xF,<1>,xR,<3>\n":                 "x/Forward=<1> | x/Reverse=<3>",
		"Probe,Target\n<1>,16S\n<3>,gene 2\n":                                      "16S=<1> | gene 2=<3>",
		"Probe,Notes\n<1>,ask Jo first\n<3>,new\n":                                 "=<1> | =<3>",
		"<1>,1\n<3>,2\n":                     "=<1> | =<3>",
		"g,<1>,1\ng,<3>,2\n":                 "1=<1> | 2=<3>",
		"F,R,Name F,Name R\n<1>,<3>,xF,xR\n": "xF=<1> | xR=<3>",
		"gene,seq\ng,<1>\ng,<3>\n":           `g=<1> | g=<3> | warning: f: line 3: different patterns have the same name, such as "g"; … --label-column …`,
		">g\n<1>\n>g\n<3>\n":                 "g=<1> | g=<3> | warning: f: line 3: different patterns have the same name …",
	})
}

func TestChosenColumns(t *testing.T) {
	const sheet = "Order\nGene,F,R,Site,Tag\ng,<1>,<2>,GATC,<3>\n"
	const title = ` | warning: f: line 1: skipped "Order" as a title`
	for _, c := range []struct{ columns, label, text, want string }{
		{"r", "", sheet, "g=<2>" + title},
		{"Site,2", "", sheet, "g/F=<1> | g/Site=GATC" + title},
		{"3", "Site", sheet, "GATC=<2>" + title},
		{"", "Tag", sheet, "<3>/F=<1> | <3>/R=<2>" + title},
		{"1", "", "GATA\tWGATAR\n", "WGATAR=GATA"},
		{"3", "1", "a b <1> <2>\n", "a=<1>"},
		{"rev", "", "#id fwd rev\na <1> <2>\n", "a=<2>"},
		{"", "primer", "x,<2>\nprimer,<1>\n", `error: f: --label-column: there is no column "primer" …`},
		{"X", "", "id,F\na,<1>\n", `error: f: --pattern-columns: there is no column "X"; the headings are "id" and "F"`},
		{"", "3", "a,<1>\n", `error: f: --label-column: there is no column "3"; no header was found, so give a number from 1 to 2`},
	} {
		o := Options{Alphabet: index.DNA, Label: c.label}
		if c.columns != "" {
			o.Columns = strings.Split(c.columns, ",")
		}
		check(t, o, map[string]string{c.text: c.want})
	}
	check(t, Options{Alphabet: index.Bytes, Columns: []string{"text"}}, map[string]string{"id,text\na,to be\nb,NA\n": "a=to be | b=NA"})
}

func TestPatternsSayWhereTheyAreFrom(t *testing.T) {
	var got []Pattern
	var told string
	o := Options{Alphabet: index.DNA, Longest: 100, Tell: func(message string) { told = message }}
	err := Read(strings.NewReader("Gene,F,R\ng,-,GATTACAGGC\nh,TTGCAAGC,\n"), "f", o, func(p Pattern) error {
		got = append(got, p)
		return nil
	})
	want := []Pattern{
		{"g/R", "GATTACAGGC", 2, "g", 3, "R", []string{"g", "-", "GATTACAGGC"}},
		{"h/F", "TTGCAAGC", 3, "h", 2, "F", []string{"h", "TTGCAAGC", ""}},
	}
	if err != nil || !reflect.DeepEqual(got, want) || told != `f: read 2 patterns from columns "F" and "R", named by column "Gene"` {
		t.Errorf("got %v, %v, and was told %q", got, err, told)
	}
}

// randomSheet returns a table of random shape, and the oligos in its rows.
func randomSheet(random *rand.Rand) (text string, oligos []string) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	oligo := func() string {
		letters := make([]byte, 16+random.IntN(15))
		codes := pick("ACGT", "ACGT", "ACGTACGTRYMKSWN")
		for i := range letters {
			letters[i] = codes[random.IntN(len(codes))]
		}
		return string(letters)
	}
	kept := func() string {
		oligos = append(oligos, oligo())
		return oligos[len(oligos)-1]
	}
	separator := pick(",", ";", "\t", "|", " ")
	absent := func() string { // With spaces, an empty cell cannot be written.
		if separator == " " {
			return pick("-", "NA", "N/A", "nan", "TBD")
		}
		return pick("", "-", "NA", "N/A", "nan", "TBD")
	}
	var columns []func(row int) string
	for range 1 + random.IntN(4) {
		gaps := random.IntN(3)
		columns = append(columns, func(int) string {
			if random.IntN(4) < gaps {
				return absent()
			}
			return kept()
		})
	}
	for _, column := range []func(int) string{
		func(row int) string { return fmt.Sprint(pick("p", "TP53_", "ACTB.", "27F-"), row) },
		func(int) string {
			if separator == " " { // Before a space, plain bases are a primer's tail.
				return pick("KRAS", "GATA1", "BRCA", "SMAD")
			}
			return pick("GATA", "CAT", "TAT", "ACTB", "KRAS", "CAD", "TATA", "GATA1", "BRCA")
		},
		func(row int) string { return fmt.Sprint(row + 1) },
		func(int) string { return pick("58.1", "60", "25nm", "F", "R", "+") },
		func(int) string {
			if random.IntN(8) == 0 {
				return kept()
			}
			return pick("new", "checked", "standard", absent())
		},
	} {
		if random.IntN(2) == 0 {
			columns = append(columns, column)
		}
	}
	random.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })

	var lines []string
	add := func(before string, cell func(column int) string, after string) {
		cells := make([]string, len(columns))
		for i := range cells {
			cells[i] = cell(i)
		}
		lines = append(lines, before+strings.Join(cells, separator)+after)
	}
	if random.IntN(3) > 0 {
		add(pick("", "", "#"), func(int) string {
			return pick("Name", "ID", "Gene", "Sequence", "F", "R", "Probe", "Forward", "target", "strand", "DNA", "Notes", "Tm", "Amorce", "5'-3'", "tag")
		}, "")
	}
	for row := range 1 + random.IntN(12) {
		if random.IntN(6) == 0 {
			add(pick("#", "# ", "#16s_"), func(int) string { return oligo() }, "")
		}
		add("", func(column int) string { return columns[column](row) }, pick("", "", "", "", " # checked, twice"))
	}
	return strings.Join(lines, pick("\n", "\r\n")), oligos
}

func TestRandomSheets(t *testing.T) {
	sheets, failures := uint64(1500), 0
	if testing.Short() {
		sheets = 100
	}
	for seed := range sheets {
		text, oligos := randomSheet(rand.New(rand.NewPCG(seed, 0)))
		var searched []string
		var warnings string
		o := Options{Alphabet: index.DNA, Longest: 1000, Warn: func(message string) { warnings += message + "\n" }}
		err := Read(strings.NewReader(text), "f", o, func(p Pattern) error {
			searched = append(searched, p.Letters)
			return nil
		})
		if len(oligos) == 0 {
			continue // Its names that look like DNA may then be the patterns.
		}
		extra := slices.DeleteFunc(slices.Clone(searched), func(letters string) bool { return slices.Contains(oligos, letters) })
		lost := slices.DeleteFunc(oligos, func(oligo string) bool { return slices.Contains(searched, oligo) || strings.Contains(warnings, oligo) })
		if err != nil || len(lost)+len(extra) > 0 {
			t.Errorf("seed %d: %v; lost %q; searched for %q too, in\n%s", seed, err, lost, extra, text)
			if failures++; failures == 5 {
				return
			}
		}
	}
}

// FuzzSheet checks that any text gives an error, or patterns that a search can take.
func FuzzSheet(f *testing.F) {
	for seed := range uint64(20) {
		text, _ := randomSheet(rand.New(rand.NewPCG(seed, 0)))
		f.Add(text, "", "", uint8(0))
	}
	f.Add("id,\"s,\nq\"\na,5'-GAT TAC-3'\n", "2,id", "1", uint8(1))
	f.Add("@a\nAC\n+\nII\n", "", "", uint8(2))
	f.Fuzz(func(t *testing.T, text, columns, label string, alphabet uint8) {
		o := Options{Alphabet: []index.Alphabet{index.DNA, index.Protein, index.Bytes}[alphabet%3], Longest: 1000, Label: label}
		if o.Tell = func(string) {}; columns != "" {
			o.Columns = strings.Split(columns, ",")
		}
		var line int64
		err := Read(strings.NewReader(text), "f", o, func(p Pattern) error {
			if p.Letters == "" || p.Line < line || o.Alphabet == index.DNA && strings.Trim(strings.ToUpper(p.Letters), "ACGTURYSWKMBDHVNI") != "" {
				t.Errorf("got %+v after line %d", p, line)
			}
			line = p.Line
			return nil
		})
		if err == nil && line == 0 || err == io.EOF {
			t.Errorf("no patterns, and the error is %v", err)
		}
	})
}

func BenchmarkGuideLibrary(b *testing.B) {
	var library strings.Builder
	for i := range 200_000 {
		fmt.Fprintf(&library, "GENE%d,HGLibA_%07d,GATTACAGGCTCAAGTCCAT\n", i/6, i)
	}
	for b.Loop() {
		if err := Read(strings.NewReader(library.String()), "f", Options{Alphabet: index.DNA, Longest: 100}, func(Pattern) error { return nil }); err != nil {
			b.Fatal(err)
		}
	}
}
