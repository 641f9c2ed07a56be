package mismatch

import (
	"context"
	"errors"
	"io"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/index"
)

// sharedByDefinition slides a window with at most e mismatches along every
// diagonal of a target and each strand of a background.
func sharedByDefinition(target, background string, bothStrands bool, e int, m int64) []index.Span {
	if bothStrands {
		background += "N" + reverseComplement(background)
	}
	longest := make([]int, len(target))
	for shift := 1 - len(target); shift < len(background); shift++ {
		end, spent, limit := 0, 0, min(len(target), len(background)-shift)
		for start := max(-shift, 0); start < limit; start++ {
			end = max(end, start)
			for end < limit && target[end] != 'N' && background[end+shift] != 'N' && (target[end] == background[end+shift] || spent < e) {
				spent += one(target[end] != background[end+shift])
				end++
			}
			longest[start] = max(longest[start], end-start)
			spent -= one(end > start && target[start] != background[start+shift])
		}
	}
	var spans []index.Span
	for p, n := range longest {
		if int64(n) >= m {
			spans = append(spans, index.Span{Start: int64(p), End: int64(p + n)})
		}
	}
	return outermost(spans)
}

// inTurn returns Compare's argument next. Every other reader gives short reads.
func inTurn(backgrounds []string) func() (io.Reader, error) {
	return func() (io.Reader, error) {
		if len(backgrounds) == 0 {
			return nil, io.EOF
		}
		var r io.Reader = strings.NewReader(backgrounds[0])
		if backgrounds = backgrounds[1:]; len(backgrounds)%2 == 1 {
			r = io.MultiReader(iotest.OneByteReader(io.LimitReader(r, 70)), r)
		}
		return r, nil
	}
}

func compareAll(ctx context.Context, c *corpus.Corpus, backgrounds []string, o Options, z compareSizes) (all [][]index.Span, err error) {
	err = compareWith(ctx, c, inTurn(backgrounds), func(shared iter.Seq[index.Span]) error {
		all = append(all, slices.Collect(shared))
		return nil
	}, o, z)
	return all, err
}

// shrunkComparison returns random sizes, so small that tiny texts take every path.
func shrunkComparison(r *rand.Rand, c *corpus.Corpus, o Options) compareSizes {
	pick := func(choices ...int) int { return choices[r.IntN(len(choices))] }
	z := planComparison(c, o, plenty)
	z.sizes, z.oneThread = shrunk(r, c), shrunk(r, c)
	z.load.Size = z.load.Longest + int64(pick(20, 200, 5000))
	z.piece, z.resident = c.Forward/int64(pick(1, 1, 3))+1, r.IntN(3) > 0
	z.stride = []strides{{1, 1}, {2, 1}, {4, 1}, {5, 1}, {3, 2}}[r.IntN(5)]
	if _, seed := strided(o.Mismatches, o.MinLength, z.stride.product(), 1); seed.bases == 0 {
		z.stride = strides{1, 1}
	}
	z.round, z.oneThreadRound, z.oneThreadJob = int64(pick(100, 5000)), int64(pick(30, 5000)), int64(pick(0, 5000))
	z.rare, z.bucketBatches, z.sorted = pick(0, 4, 14), int64(pick(1, 16)), pick(4, 1<<18)
	z.threadMembers, z.largeMembers = pick(4, 1<<20), pick(40, 1<<20)
	return z
}

// checkComparison compares with the sizes of the plan, or with random ones.
func checkComparison(t *testing.T, r *rand.Rand, target string, backgrounds []string, bothStrands bool, e int, m int64) {
	t.Helper()
	c := oracle.Corpus(index.DNA, bothStrands, target)
	o := Options{Mismatches: e, MinLength: m, Threads: 2, Budget: mem.NewBudget(plenty)}
	var searched, read int64
	o.Progress = func(done, total int64) {
		if done < searched || done > total {
			t.Errorf("progress went from %d to %d of %d", searched, done, total)
		}
		searched, read = done, total
	}
	z := shrunkComparison(r, c, o)
	if r.IntN(20) == 0 {
		z = planComparison(c, o, CompareMemory(c))
	}
	got, err := compareAll(t.Context(), c, backgrounds, o, z)
	if err != nil || len(got) != len(backgrounds) || o.Budget.Left() != plenty {
		t.Fatalf("%d of %d backgrounds were reported and %d bytes are still charged, with error %v", len(got), len(backgrounds), plenty-o.Budget.Left(), err)
	}
	if all := int64(len(strings.Join(backgrounds, ""))); z.load.Longest >= m && (searched != all || read != all) {
		t.Errorf("progress ended at %d of %d, for %d letters", searched, read, all)
	}
	for i, background := range backgrounds {
		if want := sharedByDefinition(target, background, bothStrands, e, m); !slices.Equal(got[i], want) {
			t.Fatalf("(%d, %d), both strands %v, sizes %+v\ntarget %s\nbackground %d %s\ngot  %v\nwant %v", m, e, bothStrands, z, target, i, background, got[i], want)
		}
	}
}

// randomSetting returns E, and an M that is mostly small.
func randomSetting(r *rand.Rand) (e int, m int64) {
	if e = r.IntN(MaxMismatches + 2); e > MaxMismatches || e == 0 {
		return 0, 1 + r.Int64N(1+r.Int64N(80))
	}
	return e, LeastMinLength(e) + r.Int64N(1+r.Int64N(120))
}

func trials(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

func TestCompareRandomGenomes(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 1))
	for range trials(400) {
		// The records copy from each other, on both strands.
		all := strings.Join(oracle.RandomRecords(r, 1+r.IntN(900), "ACGT", "N"), "N")
		cut := r.IntN(len(all)/2 + 1)
		target, rest := all[:cut], all[cut:]
		backgrounds := []string{mutate(r, target, 30), reverseComplement(mutate(r, target, 60))}[:r.IntN(3)]
		for len(rest) > 0 {
			n := r.IntN(1 + r.IntN(500))
			backgrounds, rest = append(backgrounds, rest[:min(n, len(rest))]), rest[min(n, len(rest)):]
		}
		e, m := randomSetting(r)
		checkComparison(t, r, target, backgrounds, r.IntN(3) > 0, e, m)
	}
}

func TestCompareRepeatsOnBothSides(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 2))
	for range trials(30) {
		unit := []string{"A", "AT", "ACGT", randomBases(r, 7), randomBases(r, 90), oracle.Fibonacci(300)}[r.IntN(6)]
		array := func(n int) string {
			s := mutate(r, strings.Repeat(unit, n/len(unit)+1)[:n], []int{15, 150, 5000}[r.IntN(3)])
			if cut := r.IntN(2 * n); cut < n {
				return s[:cut] + "N" + reverseComplement(s[cut:])
			}
			return s
		}
		e, m := randomSetting(r)
		checkComparison(t, r, array(200+r.IntN(1000)), []string{array(1300), array(100)}, r.IntN(3) > 0, e, m)
	}
}

// A comparison that takes the product of the copies would not end.
func TestCompareLongRuns(t *testing.T) {
	n := trials(100_000)
	c := oracle.Corpus(index.DNA, true, "C"+strings.Repeat("A", n)+"G")
	for _, e := range []int{0, 2} {
		o := Options{Mismatches: e, MinLength: 30, Threads: 2, Budget: mem.NewBudget(plenty)}
		got, err := compareAll(t.Context(), c, []string{strings.Repeat("T", 2*n)}, o, planComparison(c, o, plenty))
		want := index.Span{Start: int64(1 - e/2), End: int64(n + 1 + e/2)}
		if err != nil || len(got[0]) != 1 || got[0][0] != want {
			t.Errorf("with %d mismatches, got %v and error %v, want %v", e, got, err, want)
		}
	}
}

func TestCompareFaults(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 3))
	target := randomBases(r, 300) + strings.Repeat("AC", 100)
	c := oracle.Corpus(index.DNA, true, target)
	backgrounds := []string{mutate(r, target+target, 50), target[250:350], "", target}
	for _, resident := range []bool{true, false} {
		faulttest.Check(t, faulttest.Work{Trials: int64(trials(50)), Slack: 64, Recovers: true, Run: func(ctx context.Context, budget *mem.Budget) error {
			o := Options{Mismatches: 1, MinLength: 20, Threads: 1, Budget: budget}
			z := planComparison(c, o, plenty)
			z.load.Size, z.resident, z.threadMembers = 1000, resident, 50
			got, err := compareAll(ctx, c, backgrounds, o, z)
			if err == nil && !slices.Equal(got[3], []index.Span{{End: 500}}) {
				t.Errorf("the target shares %v with itself", got[3])
			}
			return err
		}})
	}
}

// endless is a background that never ends.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, strings.Repeat("C", len(p))), nil }

func TestCompareEndsAtAnError(t *testing.T) {
	failure := errors.New("failure")
	tests := map[string]struct {
		second    io.Reader // after an empty background
		cancelled bool      // by the first result, which otherwise fails
	}{
		"in reading":   {second: iotest.ErrReader(failure)},
		"in reporting": {second: endless{}},
		"of context":   {second: endless{}, cancelled: true},
	}
	for name, test := range tests {
		ctx, cancel := context.WithCancel(t.Context())
		readers := []io.Reader{strings.NewReader(""), test.second}
		next := func() (r io.Reader, _ error) {
			r, readers = readers[0], readers[1:]
			return r, nil
		}
		want, result := failure, failure
		if test.cancelled {
			want, result = context.Canceled, nil
		}
		c := oracle.Corpus(index.DNA, true, "GATTACAGATTACA")
		err := Compare(ctx, c, next, func(iter.Seq[index.Span]) error {
			if test.cancelled {
				cancel()
			}
			return result
		}, Options{MinLength: 8, Threads: 2, Budget: mem.NewBudget(CompareMemory(c))})
		if cancel(); !errors.Is(err, want) {
			t.Errorf("an error %s gave %v", name, err)
		}
	}
}
