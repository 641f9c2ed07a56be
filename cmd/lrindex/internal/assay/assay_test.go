package assay

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/index"
)

// pairUp reads a sheet in which each @ stands for another primer. It returns each
// pair as "name: F=forward R=reverse P=probe ?=other", or else the error.
func pairUp(t *testing.T, text string, o Options) (pairs, told string) {
	t.Helper()
	for r := rand.New(rand.NewPCG(1, 2)); strings.Contains(text, "@"); {
		letters := make([]byte, 20)
		for i := range letters {
			letters[i] = "ACGT"[r.IntN(4)]
		}
		text = strings.Replace(text, "@", string(letters), 1)
	}
	sheet, err := ReadSheet(strings.NewReader(text), "sheet", pattern.Options{Alphabet: index.DNA, Longest: 100, Columns: o.Columns, Warn: o.Warn})
	if err != nil {
		t.Fatal(err)
	}
	var p Panel
	if told, err = p.AddSheets([]Sheet{sheet}, o); err != nil {
		refusal, _, _ := strings.Cut(err.Error(), ": ")
		return refusal, err.Error()
	}
	for i, oligo := range p.Oligos {
		if i == 0 || oligo.Pair != p.Oligos[i-1].Pair {
			pairs += "; " + p.PairNames[oligo.Pair] + ":"
		}
		pairs += fmt.Sprintf(" %c=%s", "?FRP"[oligo.Role], strings.Replace(p.OligoNames[i], oligo.Pattern, "@", 1))
	}
	return pairs[2:], told
}

func fastaOf(names string) string {
	return ">" + strings.ReplaceAll(names, " ", "\n@\n>") + "\n@\n"
}

func TestPairingByName(t *testing.T) {
	for names, want := range map[string]string{
		"x_F y_R x_R y_F x_P": "x: F=x_F R=x_R P=x_P; y: R=y_R F=y_F",
		"x-fwd x-rev x-probe": "x: F=x-fwd R=x-rev P=x-probe",
		"F R":                 "F/R: F=F R=R",
		"GapdhFor GapdhRev ACTBfw ACTBrv B2MFwd B2MRev":             "Gapdh: F=GapdhFor R=GapdhRev; ACTB: F=ACTBfw R=ACTBrv; B2M: F=B2MFwd R=B2MRev",
		"x_sense x_anti-sense":                                      "x: F=x_sense R=x_anti-sense",
		"Fwd_p53 Rev_p53":                                           "p53: F=Fwd_p53 R=Rev_p53",
		"x_F_v2 x_R_v2":                                             "x_v2: F=x_F_v2 R=x_R_v2",
		"Rev_F Rev_R F8_F F8_R F8_P":                                "Rev: F=Rev_F R=Rev_R; F8: F=F8_F R=F8_R P=F8_P",
		"left_F1 left_R1 right_F1 right_R1":                         "left_1: F=left_F1 R=left_R1; right_1: F=right_F1 R=right_R1",
		"x_F x_R x_P_FAM x_P_VIC":                                   "x: F=x_F R=x_R P=x_P_FAM P=x_P_VIC",
		"27F 1492R":                                                 "27F/1492R: F=27F R=1492R",
		"16S_515f 16S_806r ITS1F ITS4R":                             "16S: F=16S_515f R=16S_806r; ITS: F=ITS1F R=ITS4R",
		"E_F1 E_R2 E_P1":                                            "E: F=E_F1 R=E_R2 P=E_P1",
		"x_F1 x_F2 x_R2 x_R1 x_P2":                                  "x_1: F=x_F1 R=x_R1; x_2: F=x_F2 R=x_R2 P=x_P2",
		"IL6F IL6R IL10F IL10R":                                     "IL6: F=IL6F R=IL6R; IL10: F=IL10F R=IL10R",
		"n_1_LEFT n_1_LEFT_alt1 n_1_RIGHT":                          "n_1: F=n_1_LEFT F=n_1_LEFT_alt1 R=n_1_RIGHT",
		"n_1_LEFT_0 n_1_LEFT_2 n_1_RIGHT_1":                         "n_1: F=n_1_LEFT_0 F=n_1_LEFT_2 R=n_1_RIGHT_1",
		"PRIMER_LEFT_0 PRIMER_RIGHT_0 PRIMER_LEFT_1 PRIMER_RIGHT_1": "PRIMER_0: F=PRIMER_LEFT_0 R=PRIMER_RIGHT_0; PRIMER_1: F=PRIMER_LEFT_1 R=PRIMER_RIGHT_1",
		"GAPDHF GAPDHR GAPDHP EGFRF EGFRR":                          "GAPDH: F=GAPDHF R=GAPDHR P=GAPDHP; EGFR: F=EGFRF R=EGFRR",
		"actbfor actbrev B2MF1 B2MR1":                               "actb: F=actbfor R=actbrev; B2M1: F=B2MF1 R=B2MR1",
		"x_OF x_IF x_IR x_OR":                                       "x_O: F=x_OF R=x_OR; x_I: F=x_IF R=x_IR",
		"N1_Forward_Primer N1_Reverse_Primer N1_Probe":              "N1: F=N1_Forward_Primer R=N1_Reverse_Primer P=N1_Probe",

		"VEGF EGFR ABL ABR":           `cannot pair "VEGF", "EGFR", "ABL" and "ABR"`,
		"a_F b_R":                     `cannot pair "a_F" and "b_R"`,
		"a_1_F a_2_R":                 `cannot pair "a_1_F" and "a_2_R"`,
		"x_F x_R y_P z":               `cannot pair "y_P" and "z"`,
		"x_F x_P":                     `cannot pair "x_F" and "x_P"`,
		"27F 1492R 515F 806R":         `cannot pair "27F", "1492R", "515F" and "806R"`,
		"a1F a1R a2F a3R":             `cannot pair "a2F" and "a3R"`,
		"x_F1 x_R1 x_F2 x_R2 x_probe": `cannot pair "x_probe"`,
		"F R F R":                     `cannot pair "F", "R", "F" and "R"`,
		"ITS1 ITS4":                   `cannot pair "ITS1" and "ITS4"`,
	} {
		if got, _ := pairUp(t, fastaOf(names), Options{}); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", names, got, want)
		}
	}
}

func TestPairingByRow(t *testing.T) {
	for sheet, want := range map[string]string{
		"a\t@\t@\nb\t@\t@\t@\n": "a: F=a/2 R=a/3; b: F=b/2 R=b/3 P=b/4",
		"@,@\n@,@\n":            "line1: F=@ R=@; line2: F=@ R=@",
		"a @ @ 100 500\n":       "a: F=a/2 R=a/3",
		"Assay,Reverse,Probe,Forward\na,@,@,@\nb,@,NA,@\n":                        "a: R=a/Reverse P=a/Probe F=a/Forward; b: R=b/Reverse F=b/Forward",
		"Gene,Primer A,Probe for qPCR,Primer B\na,@,@,@\n":                        "a: F=a/Primer A P=a/Probe for qPCR R=a/Primer B",
		"Gene,Reverse primer for PCR,Forward (5'-3')\na,@,@\n":                    "a: R=a/Reverse primer for PCR F=a/Forward (5'-3')",
		"Gene,Outer F,Inner F,Inner R,Outer R\na,@,@,@,@\n":                       "a/Outer: F=a/Outer F R=a/Outer R; a/Inner: F=a/Inner F R=a/Inner R",
		"Gene,F,R,Probe 1,Probe 2\na,@,@,@,@\n":                                   "a: F=a/F R=a/R P=a/Probe 1 P=a/Probe 2",
		"Name_F,Seq_F,Name_R,Seq_R\n27F,@,1492R,@\nx_F,@,x_R,@\n":                 "27F/1492R: F=27F R=1492R; x: F=x_F R=x_R",
		"Junction,F,R\nx_left,@,@\nx_right,@,@\n":                                 "x_left: F=x_left/F R=x_left/R; x_right: F=x_right/F R=x_right/R",
		"Well,Name,Sequence\nA1,x F,@\nA2,x R,@\n":                                "x: F=x F R=x R",
		"ref\t30\t50\tn_1_LEFT_1\t1\t+\t@\nref\t385\t405\tn_1_RIGHT_1\t1\t-\t@\n": "n_1: F=n_1_LEFT_1 R=n_1_RIGHT_1",

		"Gene,F,P,R\na,@,@,@\nb,@,@,\n":                             `cannot pair "b/F" and "b/P"`,
		"Gene,F,R\na,@,\nb,,@\n":                                    `cannot pair "a/F" and "b/R"`,
		"a,@,@,@,@\n":                                               `cannot pair "a/2", "a/3", "a/4" and "a/5"`,
		"Gene,F,R,Amplicon,Other\na,@,@,@,@\n":                      `cannot pair "a/Amplicon" and "a/Other"`,
		"Name,Seq,Tailed\nx_F,@,@\nx_R,@,@\n":                       "sheet",
		"Gene,Use,Seq,Tailed\na,F,@,@\na,R,@,@\nb,F,@,@\nb,R,@,@\n": "sheet",
	} {
		if got, told := pairUp(t, sheet, Options{}); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s\n%s", sheet, got, want, told)
		}
	}
}

func TestPairingByOtherColumns(t *testing.T) {
	for sheet, want := range map[string]string{
		"Gene,Direction,Sequence\na,Forward,@\nb,Forward,@\na,Reverse,@\nb,Reverse,@\n":               "a: F=a/Forward R=a/Reverse; b: F=b/Forward R=b/Reverse",
		"Gene,Primer,Sequence\nIL6,F,@\n,R,@\nIL8,F,@\n,R,@\n,Probe,@\n":                              "IL6: F=IL6/F R=IL6/R; IL8: F=IL8/F R=IL8/R P=IL8/Probe",
		"Host,Gene,Sequence,Type\nman,a,@,F\nman,a,@,R\nman,b,@,F\nman,b,@,R\nrat,c,@,F\nrat,c,@,R\n": "a: F=a/F R=a/R; b: F=b/F R=b/R; c: F=c/F R=c/R",
		"Target,Name,Use,Sequence\nITS,ITS1,F,@\nITS,ITS4,R,@\nLSU,LR0,F,@\nLSU,NL4,R,@\n":            "ITS: F=ITS1 R=ITS4; LSU: F=LR0 R=NL4",
		"Region,Name,Sequence\nall,27F,@\nall,1492R,@\nV4,515F,@\nV4,806R,@\n":                        "all: F=all/27F R=all/1492R; V4: F=V4/515F R=V4/806R",
		">a forward\n@\n>a reverse\n@\n>b forward primer\n@\n>b reverse primer\n@\n":                  "a: F=a/forward R=a/reverse; b: F=b/forward primer R=b/reverse primer",
		"Pool,Name,Use,Sequence\n1,x_F,F,@\n2,x_R,R,@\n2,y_F,F,@\n1,y_R,R,@\n":                        "x: F=x_F R=x_R; y: F=y_F R=y_R",

		"Gene,Use,Sequence,Tm\na,F,@,58\na,R,@,58\nb,F,@,60\nc,R,@,60\n": `cannot pair "b/F" and "c/R"`,
		"Plate,Name,Use,Sequence\nA,a_F,F,@\nA,b_R,R,@\n":                `cannot pair "a_F" and "b_R"`,
		"Plate,Name,Use,Sequence\nA,w,F,@\nA,x,R,@\nA,y,F,@\nA,z,R,@\n":  `cannot pair "w", "x", "y" and "z"`,
	} {
		if got, told := pairUp(t, sheet, Options{}); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s\n%s", sheet, got, want, told)
		}
	}
}

func TestOptionsAndWhatIsTold(t *testing.T) {
	for _, c := range []struct {
		sheet      string
		o          Options
		want, told string
	}{
		{"a,@,@,@\n", Options{Columns: []string{"2", "4", "3"}}, "a: F=a/2 R=a/4 P=a/3", "1 pair by row (forward column 2, reverse column 4, probe column 3)"},
		{"Name,Probe,Rev,Fwd\na,@,@,@\n", Options{}, "a: P=a/Probe R=a/Rev F=a/Fwd", `1 pair by row (forward "Fwd", reverse "Rev", probe "Probe")`},
		{"Gene,F,R,Amplicon\na,@,@,@@@\n", Options{}, "a: F=a/F R=a/R", `1 pair by row (forward "F", reverse "R"), leaving out "Amplicon" as too long for a probe`},
		{"a,@@@@,@,@,@\n", Options{}, "a: F=a/3 R=a/4 P=a/5", "1 pair by row (forward column 3, reverse column 4, probe column 5), leaving out column 2 as too long for a probe"},
		{"Gene,F,R,Probe\na,@,@,@@@\n", Options{}, "a: F=a/F R=a/R P=a/Probe", `1 pair by row (forward "F", reverse "R", probe "Probe")`},
		{"a,@,@,@@@\n", Options{Columns: []string{"2", "3", "4"}}, "a: F=a/2 R=a/3 P=a/4", "1 pair by row (forward column 2, reverse column 3, probe column 4)"},
		{fastaOf("\x1bx_F \x1bx_R"), Options{}, "\x1bx: F=\x1bx_F R=\x1bx_R", `1 pair by name, as (forward "\x1bx_F", reverse "\x1bx_R")`},
		{fastaOf("a_F a_R b_F b_R 27F 1492R"), Options{}, "a: F=a_F R=a_R; b: F=b_F R=b_R; 27F/1492R: F=27F R=1492R",
			`3 pairs by name, as (forward "a_F", reverse "a_R") and (forward "27F", reverse "1492R")`},
		{fastaOf("P1 P2 x_F y"), Options{Multiplex: true}, "P1: ?=P1; P2: ?=P2; x_F: F=x_F; y: ?=y", `0 pairs; in no pair: "P1", "P2", "x_F" and "y"`},
		{fastaOf("x_F y_F y_R"), Options{Skip: func(error) bool { return true }}, "y: F=y_F R=y_R", `1 pair by name, as (forward "y_F", reverse "y_R")`},
		{">x_F\nGATTACAGATTACA\n>x_R\n@\n>x_F\nGATTACAGATTACA\n", Options{}, "x: F=x_F R=x_R", `1 pair by name, as (forward "x_F", forward "x_F", reverse "x_R")`},
	} {
		if got, told := pairUp(t, c.sheet, c.o); got != c.want || told != c.told {
			t.Errorf("%q:\ngot  %s | %s\nwant %s | %s", c.sheet, got, told, c.want, c.told)
		}
	}
}

func TestOnlyPairsThatShareANameAreWarnedOf(t *testing.T) {
	for sheet, want := range map[string]int{
		"Gene,Use,Sequence\na,F,@\na,R,@\nb,F,@\nb,R,@\n": 0,
		"Gene,F,R\na,@,@\na,@,@\na,@,@\n":                 1,
	} {
		var warnings []string
		pairUp(t, sheet, Options{Warn: func(w string) { warnings = append(warnings, w) }})
		if len(warnings) != want {
			t.Errorf("%q: got %q, want %d warnings", sheet, warnings, want)
		}
	}
}
