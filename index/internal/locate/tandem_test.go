package locate

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestLastComparisonKnowsWhenTheTextIsTheSame(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 14))
	for range 300 {
		unit, length := randomBases(r, 1+r.IntN(4)), 1+r.Int64N(70)
		letters := strings.Repeat(unit, 60) + randomBases(r, r.IntN(3)) + strings.Repeat(unit, 90)
		text := newSample(DNA, "ACGT", letters).packed
		var c lastComparison
		for last, start := int64(0), int64(1); start+length <= int64(len(letters)); {
			want := last > 0 && start-last < length && letters[last:][:length] == letters[start:][:length]
			if got := c.moveTo(text, start, length); got != want {
				t.Fatalf("%s, %d letters from %d and from %d: got %v", letters, length, last, start, got)
			}
			last, start = start, start+int64(len(unit))
			if r.IntN(8) == 0 {
				start += r.Int64N(9)
			}
		}
	}
}

// The counts go up and down as the probe passes over the run's flaws.
func TestLongPatternWithMismatchesInATandemRun(t *testing.T) {
	run := strings.Repeat("AC", longProbe/2+20)
	text := newSample(DNA, "ACGT", run+"GC"+run[:40]+"AT"+run+"\n")
	trial := &trial{sample: text, patterns: []string{run[:longProbe], "N" + run[1:longProbe+4]}, mismatches: 1}
	trial.check(t, rand.New(rand.NewPCG(7, 14)), func(*Search) {})
}
