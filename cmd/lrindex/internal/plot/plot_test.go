package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

func load(t *testing.T, name, input string, o builder.Options) (*reader.Index, *reader.Record) {
	t.Helper()
	file, _, err := builder.BuildBytes(t.Context(), name, []byte(input), o)
	if err != nil {
		t.Fatal(err)
	}
	ix, err := reader.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { ix.Close() })
	rec, err := ix.RecordAt(0)
	if err != nil {
		t.Fatal(err)
	}
	return ix, rec
}

func randomDNA(seed uint64, n int) string {
	random, bases := rand.New(rand.NewPCG(seed, 0)), make([]byte, n)
	for i := range bases {
		bases[i] = "ACGT"[random.IntN(4)]
	}
	return string(bases)
}

// A picture is an SVG that has been checked to be small, sound and self-contained.
type picture struct {
	texts []string
	paths []map[string]string // their attributes
}

func parse(t *testing.T, draw func(io.Writer) error) (p picture) {
	t.Helper()
	var svg bytes.Buffer
	if err := draw(&svg); err != nil {
		t.Fatal(err)
	}
	if svg.Len() >= 1e6 {
		t.Errorf("the file has %d bytes", svg.Len())
	}
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return p
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			p.texts = append(p.texts, string(token))
		case xml.StartElement:
			if attributes := checkElement(t, token); token.Name.Local == "path" {
				p.paths = append(p.paths, attributes)
			}
		}
	}
}

var misprint = regexp.MustCompile(`NaN|Inf|%!`)

func checkElement(t *testing.T, e xml.StartElement) map[string]string {
	if !slices.Contains([]string{"svg", "title", "g", "rect", "path", "circle", "text"}, e.Name.Local) {
		t.Errorf("unexpected element %s", e.Name.Local)
	}
	attributes := map[string]string{}
	for _, a := range e.Attr {
		if attributes[a.Name.Local] = a.Value; misprint.MatchString(a.Value) || a.Name.Local == "width" && a.Value[0] == '-' {
			t.Errorf("%s has %s=%q", e.Name.Local, a.Name.Local, a.Value)
		}
	}
	return attributes
}

func drawRegion(t *testing.T, ix *reader.Index, rec *reader.Record, start, end int64) picture {
	t.Helper()
	return parse(t, func(w io.Writer) error { return Region(w, ix, rec, reader.Span{Start: start, End: end}) })
}

func drawIndex(t *testing.T, ix *reader.Index) picture {
	t.Helper()
	return parse(t, func(w io.Writer) error { return Index(w, ix, "title") })
}

func (p picture) mustSay(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !slices.ContainsFunc(p.texts, func(text string) bool { return strings.Contains(text, phrase) }) {
			t.Errorf("the picture does not say %q", phrase)
		}
	}
}

// shapes returns the numbers in each path, outside the legend, of a colour.
func (p picture) shapes(colour string) (shapes [][]float64) {
	number := regexp.MustCompile(`-?[0-9.]+`)
	for _, path := range p.paths {
		if path["transform"] == "" && (path["fill"] == colour || path["stroke"] == colour) {
			var shape []float64
			for _, text := range number.FindAllString(path["d"], -1) {
				n, _ := strconv.ParseFloat(text, 64)
				shape = append(shape, n)
			}
			shapes = append(shapes, shape)
		}
	}
	return shapes
}

// The paper's example: LLRc is 1-5, 5-8, 7-13, 10-14 and 11-17.
func TestBarsOfThePapersExample(t *testing.T) {
	ix, rec := load(t, "s.txt", "aaababaabaaabaaab", builder.Options{})
	p := drawRegion(t, ix, rec, 10, 12)
	p.mustSay(t, "s.txt:11-12", "7 bytes at 7-13", "1 more as long")
	for colour, want := range map[string]string{orange: "[7-13 11-17]", blue: "[10-14]", lightGrey: "[1-5 5-8]"} {
		var got []string
		for _, bar := range p.shapes(colour) {
			position := func(x float64) float64 { return math.Round((x - 34) / 892 * 17) }
			got = append(got, fmt.Sprint(position(bar[0])+1, "-", position(bar[2])))
		}
		if fmt.Sprint(got) != want {
			t.Errorf("bars of colour %s: %v, want %s", colour, got, want)
		}
	}
	drawRegion(t, ix, rec, 5, 12).mustSay(t, "no repeat covers the region")
}

// planted has 20,000 bases, with a direct repeat at 2,001-3,000 and 15,001-16,000,
// and a gap at 9,001-10,000. The bases around the two copies differ.
func planted() (a, b string) {
	repeat := randomDNA(1, 1000)
	a = randomDNA(2, 1999) + "A" + repeat + "C" + randomDNA(3, 5999) + strings.Repeat("N", 1000)
	return a, randomDNA(4, 4999) + "G" + repeat + "T" + randomDNA(5, 3999)
}

func TestArcsJoinTheCopies(t *testing.T) {
	a, b := planted()
	for _, fasta := range []string{">a\n" + a + b, ">a\n" + a + "\n>b\n" + b} {
		ix, rec := load(t, "in", fasta, builder.Options{})
		p := drawIndex(t, ix)
		p.mustSay(t, "20,000 bases", "1,000 bases at", "2,001-3,000: 2 copies", "gap", "direct copy", "log scale")
		arcs := p.shapes(orange)
		if len(arcs) != 1 || math.Abs(arcs[0][0]-(80+856*2.5/20)) > 0.1 || math.Abs(arcs[0][6]-(80+856*15.5/20)) > 0.1 {
			t.Errorf("arcs %v, want one from 2,500 to 15,500", arcs)
		}
		p = drawRegion(t, ix, rec, 0, 5000)
		if p.mustSay(t, "copy outside the picture"); len(p.shapes(orange)) > 0 {
			t.Error("an arc leads out of the region")
		}
	}
}

func TestInvertedAndLean(t *testing.T) {
	fasta := ">a\n" + randomDNA(1, 500) + strings.Repeat("A", 30) + strings.Repeat("C", 30) +
		"A" + randomDNA(2, 500) + "C" + strings.Repeat("G", 30) + strings.Repeat("T", 30)
	ix, _ := load(t, "in", fasta, builder.Options{BothStrands: true})
	if p := drawIndex(t, ix); len(p.shapes(violet)) != 1 || len(p.shapes(orange)) != 0 {
		t.Errorf("%d inverted and %d direct arcs, want 1 and 0", len(p.shapes(violet)), len(p.shapes(orange)))
	}
	ix, rec := load(t, "in", fasta, builder.Options{BothStrands: true, Lean: true})
	drawIndex(t, ix).mustSay(t, "without --lean", "60 bases at 501-560")
	drawRegion(t, ix, rec, 520, 530).mustSay(t, "60 bases at 501-560")
}

func TestProfile(t *testing.T) {
	a, b := planted()
	_, rec := load(t, "in", ">a\n"+a+b, builder.Options{})
	whole := reader.Span{End: 20_000}
	p := newProfile(whole, 16) // columns of 1,250
	if err := p.add(piece{rec, whole, 0}); err != nil {
		t.Fatal(err)
	}
	p.closeColumn()
	for i, c := range p.columns {
		// Chance repeats in 20,000 bases have about 8, and 1,000 is in the class of 992.
		wantLong, wantSymbols := i == 1 || i == 2 || i == 12, int64(1250)
		if i == 7 {
			wantSymbols = 250
		}
		if c.longest.span.Len() == 1000 != wantLong || c.symbols != wantSymbols ||
			i == 12 && c.median != 992 || i != 12 && (c.median < 7 || c.median > 11) {
			t.Errorf("column %d: %+v", i, c)
		}
	}
}

func TestMedianNeedsSeveralPositionsAColumn(t *testing.T) {
	ix, rec := load(t, "in", ">a\n"+randomDNA(1, 2000), builder.Options{})
	for length, want := range map[int64]bool{500: false, 2000: true} {
		if got := slices.Contains(drawRegion(t, ix, rec, 0, length).texts, "median"); got != want {
			t.Errorf("%d positions: median drawn is %v", length, got)
		}
	}
}

func TestAnEmptyRecordHasNoBlock(t *testing.T) {
	ix, _ := load(t, "in", ">a\n"+randomDNA(1, 500)+"\n>empty\n>b\n"+randomDNA(2, 500), builder.Options{})
	if slices.Contains(drawIndex(t, ix).texts, "short records") {
		t.Error("an invisible block takes the shade that tells a from b")
	}
}

func TestNamesStayText(t *testing.T) {
	name := "<script>&\"'\x01\xff\u202e\ufffeé]]>"
	for _, text := range []string{"ab<ab<\x00\xfe", strings.Repeat("abc", 200)} {
		ix, _ := load(t, name, text, builder.Options{Alphabet: index.Bytes})
		drawIndex(t, ix).mustSay(t, `<script>&"'\x01\xff\u202e\ufffeé]]>`)
	}
}

func TestAnyInputIsSmall(t *testing.T) {
	var many, longNames, ties strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&many, ">%d\nACNT\n", i)
	}
	for i := range 210 {
		fmt.Fprintf(&longNames, ">%s%d\n%s\n", strings.Repeat("'", 4000), i, randomDNA(uint64(i/2), 40))
	}
	text := randomDNA(1, 600)
	ties.WriteString(">all\n" + text)
	for i := range 400 {
		fmt.Fprintf(&ties, "\n>%d\n%s", i, text[i:i+200])
	}
	for name, c := range map[string]struct{ input, says string }{
		"many records": {many.String(), "20,000 records"},
		"long names":   {longNames.String(), "'''…"},
		"many ties":    {ties.String(), "401 records"},
		"all gaps":     {">n\n" + strings.Repeat("N", 5000), "no repeats"},
		"many gaps":    {">n\n" + strings.Repeat("NNNNAACC", 214), "gap"},
		"no repeats":   {">a\nAC\n>b\nGT\n", "no repeats"},
		"empty":        {">a\n>b\n", "0 bases in 2 records"},
		"one empty":    {">a\n", "0 bases"},
		"one letter":   {">a\n" + strings.Repeat("A", 5000), "4,999 bases"},
	} {
		t.Run(name, func(t *testing.T) {
			ix, rec := load(t, "in", c.input, builder.Options{Alphabet: index.DNA})
			drawIndex(t, ix).mustSay(t, c.says)
			drawRegion(t, ix, rec, 0, min(rec.Len(), MaxShort))
			if name == "many ties" {
				drawRegion(t, ix, rec, 300, 301).mustSay(t, "199 more as long", "no room for")
			}
		})
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestErrors(t *testing.T) {
	ix, rec := load(t, "in", ">a\n"+randomDNA(1, 1000)+"\n>b\nACGT", builder.Options{})
	if err := Index(fullDisk{}, ix, ""); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("on a full disk: %v", err)
	}
	for _, region := range []reader.Span{{Start: 990, End: 1001}, {End: 1001}, {Start: 5, End: 4}} {
		if err := Region(io.Discard, ix, rec, region); !errors.Is(err, reader.ErrOutOfRange) {
			t.Errorf("region %v: %v", region, err)
		}
	}
	ix.Close()
	if err := Index(io.Discard, ix, ""); !errors.Is(err, reader.ErrClosed) {
		t.Errorf("after Close: %v", err)
	}
}

func TestTickLabels(t *testing.T) {
	if got := tickLabel(1_200_000, 200_000, index.DNA) + tickLabel(1_200_000, 50_000, index.DNA); got != "1.2 Mb1,200,000" {
		t.Errorf("got %q", got)
	}
}

func TestMismatches(t *testing.T) {
	for name, says := range map[string][]string{
		"near-e1.lri":           {"up to 1 mismatch in 24 bases or more", "lrindex locate finds the copies"},
		"near-e2-both.lri":      {"up to 2 mismatches in 36 bases or more", "lrindex locate finds the copies"},
		"near-e2-both-lean.lri": {"up to 2 mismatches in 36 bases or more", "lrindex locate finds the copies, in an index built without --lean"},
	} {
		ix, err := reader.Open("../../../../testdata/golden/" + name)
		if err != nil {
			t.Fatal(err)
		}
		defer ix.Close()
		rec, err := ix.RecordAt(0)
		if err != nil {
			t.Fatal(err)
		}
		p := drawIndex(t, ix)
		if p.mustSay(t, says...); len(p.shapes(orange))+len(p.shapes(violet)) > 0 {
			t.Errorf("%s has arcs", name)
		}
		drawRegion(t, ix, rec, 60, 70).mustSay(t, says[0], "longest repeat covering it: ")
	}
}
