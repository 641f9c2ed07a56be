package witness

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/lrindex/lrindex/index"
)

func TestCheck(t *testing.T) {
	// Record s is the paper's example, with A and C for a and b. Its LLRc is
	// [0,5) [4,8) [6,13) [9,14) [10,17). Record r is GT, whose other strand is AC.
	path := filepath.Join(t.TempDir(), "genome.fa")
	if err := os.WriteFile(path, []byte(">s\nAAACACAAC\nAAACAAAC\n>r\nNGTN\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	span := func(start, end int64) index.Span { return index.Span{Start: start, End: end} }
	none, a, b, c := span(0, 0), span(6, 13), span(9, 14), span(10, 17)
	for _, test := range []struct {
		name               string
		answer             Answer
		bothStrands, right bool
	}{
		{"the paper's answer", Answer{"s", span(10, 12), a, []index.Span{a, b, c}}, false, true},
		{"no repeat", Answer{"s", span(5, 12), none, nil}, false, true},
		{"a gap", Answer{"r", span(0, 1), none, nil}, false, true},
		{"one strand", Answer{"r", span(1, 2), none, nil}, false, true},
		{"both strands", Answer{"r", span(1, 2), span(1, 3), []index.Span{span(1, 3)}}, true, true},
		{"the other strand missed", Answer{"r", span(1, 2), none, nil}, true, false},
		{"not leftmost", Answer{"s", span(10, 12), c, []index.Span{a, b, c}}, false, false},
		{"first LLR missed", Answer{"s", span(10, 12), c, []index.Span{b, c}}, false, false},
		{"middle LLR missed", Answer{"s", span(10, 12), a, []index.Span{a, c}}, false, false},
		{"last LLR missed", Answer{"s", span(10, 12), a, []index.Span{a, b}}, false, false},
		{"not a repeat", Answer{"s", span(5, 12), span(5, 13), []index.Span{span(5, 13)}}, false, false},
		{"not covering", Answer{"s", span(5, 12), a, []index.Span{a}}, false, false},
		{"unknown record", Answer{"t", span(0, 1), none, nil}, false, false},
	} {
		if err := Check(path, []Answer{test.answer}, Rules{BothStrands: test.bothStrands}); (err == nil) != test.right {
			t.Errorf("%s: got %v", test.name, err)
		}
	}
}

func TestCheckWithMismatches(t *testing.T) {
	// s and t differ in positions 0, 5 and 10, so their repeats with one mismatch
	// are [0,5) [1,10) [6,11). The two halves of u differ only in a gap.
	path := filepath.Join(t.TempDir(), "genome.fa")
	if err := os.WriteFile(path, []byte(">s\nACGTACCTGAC\n>t\nTCGTAGCTGAG\n>u\nGGATCTTNGGATCNT\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	span := func(start, end int64) index.Span { return index.Span{Start: start, End: end} }
	none, whole := span(0, 0), span(1, 10)
	for _, test := range []struct {
		name   string
		answer Answer
		right  bool
	}{
		{"a repeat with a mismatch", Answer{"s", span(5, 6), whole, []index.Span{whole}}, true},
		{"the repeat missed", Answer{"s", span(5, 6), none, nil}, false},
		{"the repeat cut short", Answer{"s", span(5, 6), span(1, 9), []index.Span{span(1, 9)}}, false},
		{"only a shorter repeat", Answer{"s", span(0, 1), none, nil}, true},
		{"a shorter repeat given", Answer{"s", span(0, 1), span(0, 5), []index.Span{span(0, 5)}}, false},
		{"a gap is no mismatch", Answer{"u", span(0, 1), none, nil}, true},
	} {
		if err := Check(path, []Answer{test.answer}, Rules{Mismatches: 1, MinLength: 6}); (err == nil) != test.right {
			t.Errorf("%s: got %v", test.name, err)
		}
	}
}
