package region

import (
	"slices"
	"strings"
	"testing"
)

func TestReadAllNeedsNoRecords(t *testing.T) {
	for file, want := range map[string][]Named{
		"Y\t10\t20\nX\t0\t5\nY\t30\t40\n":         {{"Y", 10, 20}, {"X", 0, 5}, {"Y", 30, 40}},
		"Y 10 20\n":                               {{"Y", 10, 20}},
		"Y:11-20\nM\nY:31-\n{h:1}:2\nun:placed\n": {{"Y", 10, 20}, {"M", 0, ToEnd}, {"Y", 30, ToEnd}, {"h:1", 1, 2}, {"un:placed", 0, ToEnd}},
		vcfHeader + variant("5", "AC", "A", "."):  {{"a", 4, 6}},
		feature("x%3Dy", "5", "6", "."):           {{"x=y", 4, 6}},
	} {
		if got, err := ReadAll(strings.NewReader(file), "in", Options{}); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v; want %v", file, got, err, want)
		}
	}
	for _, file := range []string{"Y\t20\t10\n", "Y:0-5\n", "Y,1,10\n", "Y:1-2\nY 1 2\n"} {
		if got, err := ReadAll(strings.NewReader(file), "in", Options{}); err == nil {
			t.Errorf("%q: got %v", file, got)
		}
	}
}
