package pattern

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lrindex/lrindex/index"
)

// describe returns "name=letters" for each pattern, then any warnings and error.
func describe(r io.Reader, o Options) string {
	var parts, warnings []string
	o.Longest, o.Warn = 100, func(message string) { warnings = append(warnings, "warning: "+message) }
	err := Read(r, "f", o, func(p Pattern) error {
		parts = append(parts, p.Name+"="+p.Letters)
		return nil
	})
	if parts = append(parts, warnings...); err != nil {
		parts = append(parts, "error: "+err.Error())
	}
	return strings.Join(parts, " | ")
}

// In the cases, <1> to <4> stand for primers, and " …" for the rest of a message.
var primers = strings.NewReplacer("<1>", "GATTACAGGCTCAAGTCC", "<2>", "GTGYCAGCMGCCGCGGTAA", "<3>", "TGAAGCACGGGTAAGGCAGC", "<4>", "CCAGAAARYRGCGAYRGMYY")

var dna = Options{Alphabet: index.DNA}

func check(t *testing.T, o Options, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		text, want = primers.Replace(text), primers.Replace(want)
		pattern := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(strconv.QuoteToASCII(want)), ` \\u2026`, "[^|]*") + "$")
		if got := describe(strings.NewReader(text), o); !pattern.MatchString(strconv.QuoteToASCII(got)) {
			t.Errorf("%.200q:\n got %.300s\nwant %.300s", text, got, want)
		}
	}
}

func TestFormsOfOneList(t *testing.T) {
	cases := map[string]string{}
	for _, text := range []string{
		">a first\n<1>\n\n>b\n<2>",
		"# primers\n>a\nGATTACAGG\n;note\nCTC AAG TCC\n> b\n5'-<2>-3'\n",
		"@a 1\n<1>\n+\n@IIIIIIIIIIIIIIIII\n@b\nGTGYCAGCM\nGCCGCGGTAA\n+b\n+IIIIIIII\nIIIIIIIIII\n",
		"a\t<1>\nb\t<2>\n",
		"```tsv\na\t<1>\nb\t<2>\n```\n",
		"<1>\ta\n<2>\tb\n",
		"a <1>\nb   <2>\n",
		"a <1> 58.1 18\nb <2> 60 19\n",
		"name sequence\na GAT TAC AGG CTC AAG TCC\nb 5' GTG YCA GCM GCC GCG GTA A 3'\n",
		"\ufeffName,Sequence\r\na,<1>\r\n,\r\nb,<2>\r\n",
		"sep=;\nName;Tm;Sequenz\na;58,1;<1>\nb;60,2;<2>\n",
		"Primer,Sequence (5'-3'),Notes\na,\"5′–<1>–3′\",\"two\nlines, quoted\"\nb, <2> ,5\" plate\n",
		"Plate Name,Well,Sequence Name,Sequence,Scale,Purification\nP,A1,a,<1>,25nm,STD\nP,A2,b,<2>,25nm,STD\n,,,,,\n",
		"\"\",\"id\",\"seq\"\n\"1\",\"a\",\"<1>\"\n\"2\",\"b\",\"<2>\"\n",
		"#,Name,Sequence\n1,a,<1>\n2,b,<2>\n",
		"id,seq # ordered in March\na,<1> # was <3>, then <4>\nb,<2>,# new\n",
		"a <1> # old\nb <2>\n",
		"| name | sequence |\n|:--|---|\n| a | `<1>` |\n| b | <2> |\n",
		"name\tseq\n1\ta\t<1>\n2\tb\t<2>\n",
		"Kürzel;Basenfolge\na;<1>\nb;<2>\n",
		"<1> a\n<2> b\n",
		"id,Guide sequence,PAM sequence\na,<1>,TGG\nb,<2>,AGG\n",
		"name,seq\na,<1>\nname,seq\nb,GTG\u00a0YCAGC\u200bMGCCGCGGTAA\n",
	} {
		cases[text] = "a=<1> | b=<2>"
	}
	check(t, dna, cases)
}

func TestNamesAndSequencesAreToldApart(t *testing.T) {
	check(t, dna, map[string]string{
		"<1>\nacgt\nN\n":                    "=<1> | =acgt | =N",
		"Primers\n<1>\n":                    "=<1>",
		"GAT TAC A\nCGC GGATCC ATGGCTAGC\n": "=GATTACA | =CGCGGATCCATGGCTAGC",
		"G ATT ACA\n":                       "=GATTACA",
		"ACTB <1>\nGAPDH R <2>\nprimer A <1>\nFwd GAT TAC\n": "ACTB=<1> | GAPDH R=<2> | primer A=<1> | Fwd=GATTAC",
		"CAT <1>\nx <2>\n": "CAT=<1> | x=<2>",
		"CACC <1>\nAAAC <1>\n": "=CACC<1> | =AAAC<1> | " +
			`warning: f: line 1: "CACC" was read as a part of the sequence …`,
		"a GGATCC <1>\nb <1> NNGRRT\nc d <2>\ne 5' <1> 3' 58\n": "a=GGATCC<1> | b=<1>NNGRRT | c d=<2> | e=<1>",
		"g x <1> NA\nh y - <2>\n":                               "g x/2=<1> | h y/3=<2>",
		"CAT,<1>\nTAT,<2>\n":                                    "CAT=<1> | TAT=<2>",
		"CAT\tGAATTC\n":                                         "CAT=GAATTC",
		"seq1,GAATTC\n":                                         "seq1=GAATTC",
		"forward,GAATTC\nreverse,GGCC\n":                        "forward=GAATTC | reverse=GGCC",
		"x,AC\ny,GAATTC\n":                                      "x=AC | y=GAATTC",
		"#1,<1>\n# 2,<2>\n":                                     "#1=<1>",
		"@a,<1>\n@b,<2>\n":                                      "@a=<1> | @b=<2>",
		"a,<1>\n<2>\n":                                          "a=<1> | =<2>",
		"<1>\n<1>\nb <2>\n":                                     "=<1> | =<1> | b=<2>",
		"<1>,<1>\n":                                             "<1>=<1>",
		"Sequence,Tm\n<1>,58\n":                                 "=<1>",

		"Order of 3 March, lab 2\nName\tSequence\na\t<1>\n": "a=<1> | warning: f: line 1: skipped \"Order of 3 March, lab 2\" as a title",
		"M\xfcller,<1>\n\xe4,<2>\n": "M\xfcller=<1> | \xe4=<2> | " +
			`warning: f: line 1: a name is not UTF-8, so some of its bytes are written as \xNN; save the file as UTF-8`,
		"My oligos\n>a\n<1>\n":                      "a=<1> | warning: f: line 1: skipped \"My oligos\" as a title",
		"Gene,Forward,Reverse\ng,<1>,<2>\nh,,<1>\n": "g/Forward=<1> | g/Reverse=<2> | h/Reverse=<1>",
		"Gene,Forward,Reverse\ng,<1>,ACGTAC\n":      "g/Forward=<1> | g/Reverse=ACGTAC",
		"g <1> <2> 500\n":                           "g/2=<1> | g/3=<2>",
		"name forward reverse\ng <1> <2>\n":         "g/2=<1> | g/3=<2>",
		"<1> <2>\n":                                 "=<1> | =<2>",
		"g\t<1>\t<2>\n":                             "g/2=<1> | g/3=<2>",
	})
}

// A faulty oligo must not pass for a title, a name or a row with no oligo.
func TestWrongLettersAreRefused(t *testing.T) {
	for text, fault := range map[string]string{
		"GAX TAC AGG\n":                  `"GAXTACAGG": letter 3 is "X"`,
		"GAT TAC 4GG\n":                  `letter 7 is "4"`,
		"GAAXTC\n<1>\n":                  `"GAAXTC": letter 4`,
		"seq5,GAAXTC\nb,<1>\n":           `"seq5": letter 4`,
		"my_id,GAAXTC\nb,<1>\n":          `"my_id": letter 4`,
		"b,3'-<1>-5'\n":                  `"b": letter 1`,
		"a,/56-FAM/<1>/3BHQ_1/\nb,<2>\n": `"a": letter 1 is "/", … dyes`,
	} {
		check(t, dna, map[string]string{text: "error: f: line 1: pattern … " + fault + " … --keep-going …"})
	}
	var skipped []string
	o := Options{Alphabet: index.DNA, Skip: func(err error) bool { skipped = append(skipped, err.Error()); return true }}
	check(t, o, map[string]string{"Gene,F,Probe\ng,<2>,6-FAM-<1>-TAMRA\nh,<1>,\n": "g/F=<2> | h/F=<1>"})
	if len(skipped) != 1 || !strings.HasPrefix(skipped[0], `f: line 2: pattern "g/Probe": letter 1`) {
		t.Errorf("skipped %q", skipped)
	}
}

func TestOtherAlphabets(t *testing.T) {
	check(t, Options{Alphabet: index.Protein}, map[string]string{
		"SIINFEKL\nmkv*\n":                      "=SIINFEKL | =mkv",
		"NAME,SEQUENCE\nOVAL,SIINFEKL\n":        "OVAL=SIINFEKL",
		"Peptide,Protein ID\nSIINFEKL,P01012\n": "P01012=SIINFEKL",
		"OVAL SIINFEKL\nb MKV LAA GIV\n":        "OVAL=SIINFEKL | b=MKVLAAGIV",
	})
	check(t, Options{Alphabet: index.Bytes}, map[string]string{
		"name, seq \n# 5'\n\n\ta\n": "=name, seq  | =# 5' | =\ta",
		"a\tto be\nb\t or\tnot\n":   "a=to be | b= or\tnot",
		">a\nto be\n# or\n":         "a=to be# or",
	})
}

func TestFaults(t *testing.T) {
	const tooLong = "a pattern may have 100 letters, and this is longer; is it a genome?"
	check(t, dna, map[string]string{
		"":                               "error: f holds no patterns",
		"name,sequence\n":                "error: f holds no patterns",
		">a\n>b\n<1>\n":                  `error: f: line 1: pattern "a": it has no sequence; --keep-going …`,
		"LOCUS       x\nORIGIN\n1 <1>\n": "error: f: line 1: … GenBank …",
		"##fileformat=VCFv4.3\na\t1\t.\t<1>\tG\n": "error: f has no sequences; for regions use -R …",
		"hello\n":                   "error: f has no sequences …",
		strings.Repeat("A,", 1<<15): "error: f: line 1: there are more than 16384 cells …",
		"a,<1>,\"open\nb,<2>,\n":    "error: f: line 1: a quote is not closed",
		"@a\n<1>\n+\nIII\n":         "error: f: line 1: this FASTQ record does not have one quality for each letter",
		"@a\nAC\n+\nII\nAC\n":       "a=AC | error: f: line 5: a FASTQ record must start with @",
		"\x01\x00\x02":              "error: f: line 1: there is a zero byte, so the file is damaged or is not text …",

		">a\n" + strings.Repeat("<1>\n", 20): "error: f: line 1: " + tooLong,
		strings.Repeat("A", 1<<19):           "error: f: line 1: " + tooLong,
	})
	if got := describe(strings.NewReader("PK\x03\x04"+strings.Repeat("\x00", 40)), dna); !strings.Contains(got, "and this is a") {
		t.Errorf("a workbook: %s", got)
	}
	if got := describe(io.MultiReader(strings.NewReader(strings.Repeat("ACGT\n", 200)), iotest.ErrReader(errors.New("lost"))), dna); !strings.HasSuffix(got, "error: f: lost") {
		t.Errorf("a failed read: %s", got)
	}
}

func TestRowsPastTheSample(t *testing.T) {
	first := "gene,F,P\n" + strings.Repeat("g,<1>,-\n", sampleLines)
	got := describe(strings.NewReader(primers.Replace(first+"g,<2>,<3>\n")), dna)
	if want := primers.Replace(`g=<2> | g/P=<3> | warning: f: line 10002: different patterns have the same name`); !strings.Contains(got, want) {
		t.Errorf("it ends with %q", got[len(got)-250:])
	}
}

func TestLongCompressedTable(t *testing.T) {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	io.WriteString(w, strings.Repeat("# note\n", sampleLines+1)+"name,sequence\n"+strings.Repeat("a,GATTACA\n", sampleLines+9))
	w.Close()
	if got := describe(&file, dna); got+" | " != strings.Repeat("a=GATTACA | ", sampleLines+9) {
		t.Errorf("got %.100s, of %d bytes", got, len(got))
	}
}
