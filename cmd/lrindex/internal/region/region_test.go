package region

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
)

// A catalog is records of one length, but for those named "empty" and "huge".
type catalog struct {
	names   []string
	lookups int
}

func catalogOf(names ...string) *catalog { return &catalog{names: names} }

func (c *catalog) Len() int { return len(c.names) }

func (c *catalog) Lookup(name []byte) (int, bool, error) {
	c.lookups++
	i := slices.Index(c.names, string(name))
	return i, i >= 0, nil
}

func (c *catalog) Describe(record int) (string, int64, error) {
	switch name := c.names[record]; name {
	case "empty":
		return name, 0, nil
	case "huge":
		return name, 1 << 39, nil
	}
	return c.names[record], 5000, nil
}

// show writes a region as "name 0 10 label", counting as BED does.
func (c *catalog) show(r Region) string {
	return strings.TrimSpace(fmt.Sprintf("%s %d %d %s", c.names[r.Record], r.Start, r.End, r.Label))
}

// matches reports whether got is want, in which " … " stands for any text.
func matches(got, want string) bool {
	first, rest, more := strings.Cut(want, " … ")
	if !more {
		return got == want
	}
	got, ok := strings.CutPrefix(got, first)
	for part := range strings.SplitSeq(rest, " … ") {
		if ok {
			_, got, ok = strings.Cut(got, part)
		}
	}
	return ok
}

func checkStrings(t *testing.T, c *catalog, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		r, err := Parse(text, c)
		got := c.show(r)
		if _, ok := errors.AsType[*Error](err); ok {
			got = "!" + err.Error()
		}
		if !matches(got, want) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestRegionStrings(t *testing.T) {
	checkStrings(t, catalogOf("a", "huge", "empty"), map[string]string{
		"a": "a 0 5000", "a:": "a 0 5000", "empty": "empty 0 0",
		"a:50": "a 49 50", "a:7-7": "a 6 7", "a:50-": "a 49 5000", "a:-50": "a 0 50", "a:1-5000": "a 0 5000",
		"a:1,000-2,000": "a 999 2000", "a:1k-1.5K": "a 999 1500", "a:1e3": "a 999 1000", "a:1e+3-15E2": "a 999 1500",
		"a:100e-1-010": "a 9 10", "a: 5 – 9": "a 4 9", "huge:1.5M-5g": "huge 1499999 5000000000",

		"a:0-10":                 `!region "a:0-10": there is no position 0 … 1-based`,
		"a:0":                    "! … 1-based",
		"a:10-9":                 "! … the end 9 is before the start 10 … length 5000",
		"a:10-5001":              `! … the end 5001 is past the end of "a", which has length 5000`,
		"a:5001-":                "! … position 5001 is past the end … 5000",
		"empty:1":                "! … length 0",
		"a:1.5":                  `! … "1.5" is not a whole number`,
		"a:10,20":                `! … "10,20" is not a number`,
		"a:1-y":                  `! … "y" is not a number`,
		"a:1-2-3":                "! … not a number",
		"a:5--9":                 "! … negative",
		"a:18446744073709551617": "! … too large",
		"a:1e999999999999":       "! … too large",
		"":                       "! … empty",
		"11-12":                  "! … there are 3 records … NAME:11-12",
	})
}

func TestNameMayBeLeftOutOfOneRecord(t *testing.T) {
	checkStrings(t, catalogOf("s.txt"), map[string]string{
		"11-12": "s.txt 10 12", "5": "s.txt 4 5", "4,000-": "s.txt 3999 5000",
		"0": "! … 1-based", "t.txt": `! … no record named "t.txt" … "s.txt"`, "-": "! … no record",
	})
	checkStrings(t, catalogOf("22"), map[string]string{"22": "22 0 5000", "23": "22 22 23"})
}

func TestNamesWithColons(t *testing.T) {
	checkStrings(t, catalogOf("HLA-A*01:01", "seq", "seq:1-100", "seq:x", "part:5-9", "{odd}"), map[string]string{
		"HLA-A*01:01": "HLA-A*01:01 0 5000", "HLA-A*01:01:3-4": "HLA-A*01:01 2 4",
		"part:5-9": "part:5-9 0 5000", "part:5-9:5-9": "part:5-9 4 9", "seq:x": "seq:x 0 5000", "seq:1-99": "seq 0 99",
		"{seq}:1-100": "seq 0 100", "{seq:1-100}": "seq:1-100 0 5000", "{seq:1-100}:1-10": "seq:1-100 0 10",
		"{odd}": "{odd} 0 5000", "{{odd}}:2": "{odd} 1 2",

		"seq:1-100": "! … ambiguous … {seq:1-100} … {seq}:1-100",
		"{seq":      "! … no '}'",
		"{seq}1":    "! … may follow",
		"part":      `! … no record named "part"`,
	})
}

func TestCommaDoesNotListRegions(t *testing.T) {
	checkStrings(t, catalogOf("a", "b", "a,b"), map[string]string{
		"a,b": "a,b 0 5000", "a,b:1,000": "a,b 999 1000",
		"a,": `! … no record named "a,"`, "a:1,b": `! … "1,b" is not a number`,
	})
}

func TestNearNames(t *testing.T) {
	c := catalogOf("1", "chr2", "MT", "chrX", "NC_011333.1", "gi|42|ref|NP_7.1|", "plasmid", "Chr09")
	for name, near := range map[string]string{
		"chr1": "1", "2": "chr2", "chrM": "MT", "chrx": "chrX", "NC_011333": "NC_011333.1", "NC_011333.2": "NC_011333.1",
		"NP_7.1": "gi|42|ref|NP_7.1|", "plsamid": "plasmid", "plasmids": "plasmid", "chr9": "Chr09", "chr2 human": "chr2",
	} {
		checkStrings(t, c, map[string]string{name + ":1-2": fmt.Sprintf("! … no record named %q; did you mean %q?", name, near)})
	}
	for _, name := range []string{"chr3", "chrY", "7"} {
		checkStrings(t, c, map[string]string{name: `! … the first of the 8 records is "1"`})
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"a:1,000-2k", "{a:1}:1e2-", "a:1", "b:-5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c := catalogOf("a", "a:1", "huge", "empty")
		r, err := Parse(text, c)
		if err != nil || r.End == 0 {
			return
		}
		plain := fmt.Sprintf("{%s}:%d-%d", c.names[r.Record], r.Start+1, r.End)
		checkStrings(t, c, map[string]string{plain: c.show(r)})
	})
}

// FuzzNumber compares with exact fractions.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"007", "1.86e+08", "100.0", "1,000", "1.5", "12e-1", ".5e1", "0x10", "1_0"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, v := number([]byte(text), 0)
		if v != "" || got == 0 {
			return
		}
		if want, ok := new(big.Rat).SetString(strings.ReplaceAll(text, ",", "")); !ok || want.Cmp(big.NewRat(got, 1)) != 0 {
			t.Errorf("%q: got %d, want %v", text, got, want)
		}
	})
}

func TestDotsInARegionString(t *testing.T) {
	checkStrings(t, catalogOf("a"), map[string]string{
		"a:101..160": "a 100 160", "1,001..2k": "a 1000 2000", "a:4990..": "a 4989 5000", "a:1.000k-2000.000": "a 999 2000",
		"a:1.000-2.000": "! … ambiguous", "a:1-2.500": "! … ambiguous", "4.000": "! … ambiguous", "a:1...5": "! … not a whole number",
	})
}
