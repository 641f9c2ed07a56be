package report

import (
	"math"
	"strings"
	"testing"
)

func TestReport(t *testing.T) {
	var r Report
	r.Table("a", "b").Row("x|y", "<µ>")
	r.AtLeast("fast", 14, 14, Times)
	r.AtMost("small", 0.151, 0.15, Percent)
	r.AtMost("peak", math.NaN(), 5, Number)
	want := `| figure | measured | target | met    |
| ------ | -------- | ------ | ------ |
| fast   | 14×      | ≥ 14×  | yes    |
| small  | 15.1%    | ≤ 15%  | **no** |
| peak   | n/a      | ≤ 5    | n/a    |

| a    | b    |
| ---- | ---- |
| x\|y | \<µ> |
`
	if got := r.String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPageHasOnlyWhatIsPublished(t *testing.T) {
	var r Report
	r.AtLeast("a target", 2, 1, Times)
	r.Table("ours", "`--against-clone`").Row("a column", "2")
	r.Table("job", "time").Row("a row of `--against`", "3")
	r.Aside().Paragraph("an aside")
	r.Paragraph("published")
	if got := r.Page(); got != "published\n" {
		t.Errorf("the page is\n%s", got)
	}
	for _, want := range []string{"a target", "a column", "a row", "an aside", "published"} {
		if !strings.Contains(r.String(), want) {
			t.Errorf("the whole report lacks %q", want)
		}
	}
}

func TestUnits(t *testing.T) {
	for _, c := range [][2]string{
		{Number(0), "0"}, {Number(0.38765), "0.388"}, {Number(999.7), "1,000"},
		{Count(1234567), "1,234,567"}, {Count(123), "123"},
		{Seconds(15.76), "15.8 s"}, {Seconds(0.99999), "1 s"}, {Seconds(0.0021), "2.1 ms"}, {Seconds(93e-9), "93 ns"},
		{Bytes(280 << 20), "280 MiB"}, {Bytes(8 << 30), "8 GiB"}, {Bytes(math.NaN()), "n/a"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestSplice(t *testing.T) {
	const document = "head\n<!-- begin a -->\nold\n<!-- end a -->\ntail\n"
	got, err := Splice(document, "a", "new\n")
	if want := "head\n<!-- begin a -->\nnew\n\n<!-- end a -->\ntail\n"; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if _, err := Splice(document, "b", "new\n"); err == nil {
		t.Error("spliced a section that is not there")
	}
}
