package oracle

import (
	"slices"
	"testing"

	"github.com/lrindex/lrindex/index"
)

func span(start, end int64) index.Span { return index.Span{Start: start, End: end} }

func TestPaperExample(t *testing.T) {
	c := Corpus(index.Bytes, false, "aaababaabaaabaaab")
	var got []index.Span
	for _, llr := range LLRc(c) {
		got = append(got, llr.Span)
	}
	if want := []index.Span{span(0, 5), span(4, 8), span(6, 13), span(9, 14), span(10, 17)}; !slices.Equal(got, want) {
		t.Errorf("LLRc = %v, want %v", got, want)
	}
	if got, want := AllLongest(LLRs(c), 10, 12), []index.Span{span(6, 13), span(10, 17)}; !slices.Equal(got, want) {
		t.Errorf("AllLongest = %v, want %v", got, want)
	}
}

func TestCopies(t *testing.T) {
	// The corpus is ACGT.AC. and then .GT.ACGT, where a dot is a break.
	got := LLRc(Corpus(index.DNA, true, "ACGTNAC"))
	if want := []LLR{{span(0, 4), 2, 12}, {span(5, 7), 3, 0}}; !slices.Equal(got, want) {
		t.Errorf("LLRc = %v, want %v", got, want)
	}
}
