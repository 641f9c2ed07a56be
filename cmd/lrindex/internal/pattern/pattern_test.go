package pattern

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lrindex/lrindex/index"
)

// describe returns "name=letters" for each pattern, then any warnings and error.
func describe(r io.Reader, a index.Alphabet) string {
	var parts, warnings []string
	o := Options{Alphabet: a, Longest: 100, Warn: func(message string) { warnings = append(warnings, "warning: "+message) }}
	err := Read(r, "f", o, func(p Pattern) error {
		parts = append(parts, p.Name+"="+p.Letters)
		return nil
	})
	if parts = append(parts, warnings...); err != nil {
		parts = append(parts, "error: "+err.Error())
	}
	return strings.Join(parts, " | ")
}

// In the cases, <1> and <2> stand for two primers.
var primers = strings.NewReplacer("<1>", "GATTACAGGCTCAAGTCC", "<2>", "GTGYCAGCMGCCGCGGTAA")

func check(t *testing.T, a index.Alphabet, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		text, want = primers.Replace(text), primers.Replace(want)
		if got := describe(strings.NewReader(text), a); got != want {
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
		"Plate Name,Well,Sequence Name,Sequence,Scale,Purification\nP,A1,a,<1>,25nm,STD\nP,A2,b,<2>,25nm,STD\nP,A3,,,,\n",
		"\"\",\"id\",\"seq\"\n\"1\",\"a\",\"<1>\"\n\"2\",\"b\",\"<2>\"\n",
		"#,Name,Sequence\n1,a,<1>\n2,b,<2>\n",
		"SeqID,PrimerSeq,Amplicon\na,<1>,<1><1>\nb,<2>,<2><2>\n",
		"id,Guide sequence,PAM sequence\na,<1>,TGG\nb,<2>,AGG\n",
		"name,seq\na,<1>\nname,seq\nb,GTG\u00a0YCAGC\u200bMGCCGCGGTAA\n",
	} {
		cases[text] = "a=<1> | b=<2>"
	}
	check(t, index.DNA, cases)
}

func TestNamesAndSequencesAreToldApart(t *testing.T) {
	check(t, index.DNA, map[string]string{
		"<1>\nacgt\nN\n":                    "=<1> | =acgt | =N",
		"Primers\n<1>\n":                    "=<1>",
		"GAT TAC A\nCGC GGATCC ATGGCTAGC\n": "=GATTACA | =CGCGGATCCATGGCTAGC",
		"G ATT ACA\n":                       "=GATTACA",
		"ACTB <1>\nGAPDH R <2>\nprimer A <1>\nFwd GAT TAC\n": "ACTB=<1> | GAPDH R=<2> | primer A=<1> | Fwd=GATTAC",
		"CAT <1>\nx <2>\n": "CAT=<1> | x=<2>",
		"CACC <1>\nAAAC <1>\n": "=CACC<1> | =AAAC<1> | " +
			`warning: f: line 1: "CACC" was read as the start of the sequence; if it is a name, put a tab or comma after it`,
		"CAT,<1>\nTAT,<2>\n":             "CAT=<1> | TAT=<2>",
		"CAT\tGAATTC\n":                  "CAT=GAATTC",
		"seq1,GAATTC\n":                  "seq1=GAATTC",
		"forward,GAATTC\nreverse,GGCC\n": "forward=GAATTC | reverse=GGCC",
		"x,AC\ny,GAATTC\n":               "x=AC | y=GAATTC",
		"#1,<1>\n# 2,<2>\n":              "#1=<1>",
		"@a,<1>\n@b,<2>\n":               "@a=<1> | @b=<2>",
		"a,<1>\n<2>\n":                   "a=<1> | =<2>",
		"<1>\n<1>\nb <2>\n":              "=<1> | =<1> | b=<2>",
		"<1>,<1>\n":                      "<1>=<1>",
		"Sequence,Tm\n<1>,58\n":          "=<1>",

		"Order of 3 March, lab 2\nName\tSequence\na\t<1>\n": "a=<1> | warning: f: line 1 was skipped as a title or header",
		"Kürzel;Basenfolge\na;<1>\n":                        "a=<1> | warning: f: line 1 was skipped as a title or header",
		"M\xfcller,<1>\n\xe4,<2>\n": "M\xfcller=<1> | \xe4=<2> | " +
			`warning: f: line 1: a name is not UTF-8, so some of its bytes are written as \xNN; save the file as UTF-8`,
		"My oligos\n>a\n<1>\n": "a=<1> | warning: f: line 1 was skipped as a title",
		"Gene,Forward,Reverse\ng,<1>,<2>\nh,,<1>\n": "g/Forward=<1> | g/Reverse=<2> | h/Reverse=<1> | " +
			"warning: f: 2 columns hold sequences, and each is searched for",
		"Gene,Forward,Reverse\ng,<1>,ACGTAC\n": "g=<1> | " +
			`warning: f: column "Reverse" is not searched for, since its sequences are short beside the others`,
		"g <1> <2> 500\n":                   "g/2=<1> | g/3=<2> | warning: f: 2 columns hold sequences, and each is searched for",
		"name forward reverse\ng <1> <2>\n": "g/2=<1> | g/3=<2> | warning: f: 2 columns hold sequences, and each is searched for",
		"<1> <2>\n":                         "=<1> | =<2> | warning: f: 2 columns hold sequences, and each is searched for",
		"g\t<1>\t<2>\n":                     "g/2=<1> | g/3=<2> | warning: f: 2 columns hold sequences, and each is searched for",
	})
}

// The search refuses these letters, so none may be lost on the way.
func TestWrongLettersAreKept(t *testing.T) {
	check(t, index.DNA, map[string]string{
		"GAX TAC AGG\n":               "=GAXTACAGG",
		"GAT TAC 4GG\n":               "=GATTAC4GG",
		"GAAXTC\n<1>\n":               "=GAAXTC | =<1>",
		"a,GAAXTC\nb,<1>\n":           "a=GAAXTC | b=<1>",
		"seq5,GAAXTC\nb,<1>\n":        "seq5=GAAXTC | b=<1>",
		"my_id,GAAXTC\nb,<1>\n":       "my_id=GAAXTC | b=<1>",
		"name,seq\na,none\nb,<1>\n":   "a=none | b=<1>",
		"a,/5Phos/<1>\nb,3'-<1>-5'\n": "a=/5Phos/<1> | b=3'-<1>-5'",
		"hello\n":                     "=hello",

		"a,/56-FAM/<1>/3BHQ_1/\nb,<2>\n": "a=/56-FAM/<1>/3BHQ_1/ | b=<2>",
		"Gene,Forward,Probe\ng,<2>,6-FAM-<1>-TAMRA\n": "g/Forward=<2> | g/Probe=6-FAM-<1>-TAMRA | " +
			"warning: f: 2 columns hold sequences, and each is searched for",
	})
}

func TestOtherAlphabets(t *testing.T) {
	check(t, index.Protein, map[string]string{
		"SIINFEKL\nmkv*\n":                      "=SIINFEKL | =mkv",
		"NAME,SEQUENCE\nOVAL,SIINFEKL\n":        "OVAL=SIINFEKL",
		"Peptide,Protein ID\nSIINFEKL,P01012\n": "P01012=SIINFEKL",
		"OVAL SIINFEKL\nb MKV LAA GIV\n":        "OVAL=SIINFEKL | b=MKVLAAGIV",
	})
	check(t, index.Bytes, map[string]string{
		"name, seq \n# 5'\n\n\ta\n": "=name, seq  | =# 5' | =\ta",
		"a\tto be\nb\t or\tnot\n":   "a=to be | b= or\tnot",
		">a\nto be\n# or\n":         "a=to be# or",
	})
}

func TestFaults(t *testing.T) {
	const tooLong = "a pattern may have 100 letters, and this is longer; is it a genome?"
	check(t, index.DNA, map[string]string{
		"":                       "error: f holds no patterns",
		"name,sequence\n":        "error: f holds no patterns",
		">a\n>b\n<1>\n":          `error: f: line 1: "a" has no sequence`,
		"a,<1>\n\nb,\n":          `a=<1> | error: f: line 3: "b" has no sequence in column 2`,
		"a,<1>,\"open\nb,<2>,\n": "error: f: line 1: a quote is not closed",
		"@a\n<1>\n+\nIII\n":      "error: f: line 1: this FASTQ record does not have one quality for each letter",
		"@a\nAC\n+\nII\nAC\n":    "a=AC | error: f: line 5: a FASTQ record must start with @",
		"\x01\x00\x02":           "error: f: line 1: there is a zero byte, so the file is damaged or is not text",

		">a\n" + strings.Repeat("<1>\n", 20): "error: f: line 1: " + tooLong,
		strings.Repeat("A", 1<<17):           "error: f: line 1: " + tooLong,
	})
	if got := describe(strings.NewReader("PK\x03\x04"+strings.Repeat("\x00", 40)), index.DNA); !strings.Contains(got, "and this is a") {
		t.Errorf("a workbook: %s", got)
	}
	if got := describe(io.MultiReader(strings.NewReader(strings.Repeat("ACGT\n", 200)), iotest.ErrReader(errors.New("lost"))), index.DNA); !strings.HasSuffix(got, "error: f: lost") {
		t.Errorf("a failed read: %s", got)
	}
}

func TestSequenceInALateColumnIsRefused(t *testing.T) {
	text := primers.Replace(strings.Repeat("a <1>\n", sampleLines) + "b <1> <2>\n")
	if got := describe(strings.NewReader(text), index.DNA); !strings.Contains(got, "error: f: line 201: this row has a sequence in a column") {
		t.Errorf("it ends with %q", got[len(got)-100:])
	}
}

func TestLongCompressedTable(t *testing.T) {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	io.WriteString(w, strings.Repeat("# note\n", sampleLines+1)+"name,sequence\n"+strings.Repeat("a,GATTACA\n", 3*sampleLines))
	w.Close()
	if got := describe(&file, index.DNA); got+" | " != strings.Repeat("a=GATTACA | ", 3*sampleLines) {
		t.Errorf("got %.100s, of %d bytes", got, len(got))
	}
}
