package builder

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

func TestMismatchesReachTheIndex(t *testing.T) {
	for e, m := range map[int]int64{1: 24, 2: 36, 3: 75, 4: 100} {
		// Two records that differ in e places are one repeat only with e mismatches.
		first := plainDNA(120)
		second := []byte(first)
		for i := range e {
			second[20*i+30] = "CAAA"[strings.IndexByte("ACGT", second[20*i+30])]
		}
		file, summary := buildString(t, oracle.FASTA(first, string(second)), Options{Mismatches: e})
		ix, err := reader.Load(file)
		if err != nil {
			t.Fatal(err)
		}
		defer ix.Close()
		info := ix.Info()
		if info.Mismatches != e || info.MinLength != m || summary.Mismatches != e || summary.MinLength != m ||
			info.Useful != 2 || info.LongestRepeat != 120 || ix.Verify(t.Context()) != nil {
			t.Errorf("%d mismatches: %+v, %+v", e, info, summary)
		}
	}
}

func TestWrongMismatchesSayWhatToDo(t *testing.T) {
	for want, o := range map[string]Options{
		"cannot have -1 mismatches":          {Mismatches: -1},
		"Options.Mismatches from 0 to 4":     {Mismatches: 5},
		"give Options.Mismatches too":        {MinLength: 50},
		"the alphabet is protein":            {Mismatches: 1, Alphabet: index.Protein},
		"leave out Options.FullSorter":       {Mismatches: 1, FullSorter: true},
		"give Options.MinLength = 8 or more": {Mismatches: 2, MinLength: 7},
		"-3 is too short":                    {Mismatches: 2, MinLength: -3},
		"is too long":                        {Mismatches: 2, MinLength: 1 << 40},
	} {
		_, _, inMemory := BuildBytes(t.Context(), "input", []byte(tinyFASTA), o)
		_, toFile := BuildFrom(t.Context(), fileWith(t, ""), "input", strings.NewReader(tinyFASTA), o)
		for _, err := range []error{inMemory, toFile} {
			if !errors.Is(err, ErrOptions) || !strings.Contains(err.Error(), want) {
				t.Errorf("%+v: %v", o, err)
			}
		}
	}
	for _, input := range []string{">p\nMEEPQSDPSVEPPLSQETF\n", "acgt"} {
		_, _, err := BuildBytes(t.Context(), "input", []byte(input), Options{Mismatches: 1})
		if !strings.Contains(fmt.Sprint(err), "only DNA can be indexed with mismatches") {
			t.Errorf("%q: %v", input, err)
		}
	}
}
