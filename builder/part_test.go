package builder

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPartReplacesAnIndexOnlyByForce(t *testing.T) {
	path, input := filepath.Join(t.TempDir(), "x"), []string{golden("dna.fa")}
	whole := readFile(t, golden("dna.lri"))
	if err := os.WriteFile(path, whole, 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := BuildPart(t.Context(), path, input, 1, 2, Options{})
	if err == nil || !strings.Contains(err.Error(), "Options.Force") || !bytes.Equal(readFile(t, path), whole) {
		t.Errorf("got %v, or the index has changed", err)
	}
	// The second build replaces a part, as a retried job does.
	for _, force := range []bool{true, false} {
		if _, err := BuildPart(t.Context(), path, input, 1, 2, Options{Force: force}); err != nil {
			t.Error(err)
		}
	}
}

func golden(name string) string { return filepath.Join("..", "testdata", "golden", name) }

// Parts may be built by different releases. If a sorter comes to deal its shares
// in another way, it must raise its ShareRule, or they would merge with gaps.
func TestGoldenPartsMergeWithTodaysOrAreRefused(t *testing.T) {
	const n = 4
	for name, c := range map[string]struct {
		input, index string
		o            Options
	}{
		"dna-both":        {"dna.fa", "dna-both.lri", Options{BothStrands: true}},
		"near-e2-both":    {"near.fa", "near-e2-both.lri", Options{BothStrands: true, Mismatches: 2}},
		"near-e2-both-v2": {"near.fa", "near-e2-both.lri", Options{BothStrands: true, Mismatches: 2}},
	} {
		today := partsOf(t, string(readFile(t, golden(c.input))), n, c.o)
		for fresh := range n + 1 { // the last time, none is
			var parts []string
			for i := range n {
				parts = append(parts, golden(fmt.Sprintf("%s-%d.part", name, i+1)))
			}
			if fresh < n {
				parts[fresh] = today[fresh]
			}
			path := filepath.Join(t.TempDir(), "merged.lri")
			_, err := Merge(t.Context(), path, parts, Options{})
			if err != nil && fresh < n && strings.Contains(err.Error(), "release") {
				continue
			}
			if err != nil || !bytes.Equal(readFile(t, path), readFile(t, golden(c.index))) {
				t.Errorf("%q: %v, or other bytes", parts, err)
			}
		}
	}
}
