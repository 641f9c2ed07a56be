package builder

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/oracle"
)

// refusal builds input with a limit that must be too small.
func refusal(t *testing.T, input string, o Options) *MemoryError {
	t.Helper()
	_, _, err := BuildBytes(t.Context(), "input", []byte(input), o)
	refused, ok := errors.AsType[*MemoryError](err)
	if !ok || refused.Limit != o.Memory || refused.Need <= o.Memory {
		t.Fatalf("%+v: %v", o, err)
	}
	return refused
}

func plainDNA(n int) string {
	r := rand.New(rand.NewPCG(7, 7))
	bases := make([]byte, n)
	for i := range bases {
		bases[i] = "ACGT"[r.IntN(4)]
	}
	return string(bases)
}

func TestQuotedMemorySuffices(t *testing.T) {
	genome := oracle.FASTA(plainDNA(tenthIfShort(400_000)))
	for _, c := range []struct {
		input string
		Options
	}{
		{genome, Options{BothStrands: true, Threads: 64}},
		{genome, Options{FullSorter: true}},
		{genome, Options{BothStrands: true, Mismatches: 2, Threads: 64}},
		{oracle.FASTA(strings.Repeat("N", tenthIfShort(20_000_000)), "ACGT"), Options{}}, // too large even to read
		{oracle.FASTA(strings.Split(plainDNA(tenthIfShort(200_000)), "A")...), Options{}},
	} {
		c.Memory = 1
		c.Progress = func(p Progress) {
			if p.Stage != Reading && c.Memory == 1 {
				t.Errorf("the refusal came only while %v", p.Stage)
			}
		}
		c.Memory = refusal(t, c.input, c.Options).Need
		buildString(t, c.input, c.Options)
	}
}

func TestSwitchThatDoesNotFitIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("on a small input, the full sorter takes no more than the bucket sorter")
	}
	input := oracle.FASTA(oracle.Fibonacci(2_000_000))
	o := Options{Threads: 1}
	o.Memory = leastMemory(t, input, o)
	giveUpAtOnce(t)
	o.Memory = refusal(t, input, o).Need
	if _, summary := buildString(t, input, o); !summary.FullSorter {
		t.Error("the build did not switch")
	}
}
