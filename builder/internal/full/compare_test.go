package full

import (
	"context"
	"io"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/index"
)

func compareStrings(ctx context.Context, budget *mem.Budget, c oracle.Comparison, target, genomes []string) (shared [][]index.Span, err error) {
	next := func() (io.Reader, error) {
		if len(genomes) == 0 {
			return nil, io.EOF
		}
		defer func() { genomes = genomes[1:] }()
		return strings.NewReader(genomes[0]), nil
	}
	err = Compare(ctx, oracle.Corpus(c.Alphabet, c.BothStrands, target...), next, func(spans iter.Seq[index.Span]) error {
		shared = append(shared, slices.Collect(spans))
		return nil
	}, CompareOptions{Letters: oracle.Text(c.Alphabet, target...).Letters, MinLength: c.MinLength, Threads: 2, Budget: budget})
	return shared, err
}

// Windows are tiny here, so that matches cross them and genomes share them.
func TestCompareAgainstTheDefinition(t *testing.T) {
	defer func(window, narrow int64) { leastWindow, narrowLimit = window, narrow }(leastWindow, narrowLimit)
	var everyByte []byte
	for b := range 256 {
		everyByte = append(everyByte, byte(b))
	}
	r := rand.New(rand.NewPCG(5, 6))
	for trial := range 300 {
		leastWindow, narrowLimit = 1+r.Int64N(1+r.Int64N(2000)), r.Int64N(3000)
		c := oracle.Comparison{Alphabet: index.DNA, BothStrands: trial%2 == 0, Quorum: 1, MinLength: 1 + r.Int64N(1+r.Int64N(9))}
		letters, gaps := "ACGT", "N"
		if trial%3 == 0 {
			c.Alphabet, c.BothStrands, letters, gaps = index.Bytes, false, string(everyByte[:2+r.IntN(255)]), ""
		}
		records := oracle.RandomRecords(r, 1+r.IntN(700), letters, gaps)
		r.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
		target, genomes := records[:1+len(records)/4], records[1+len(records)/4:]
		if genomes = append(slices.Clip(genomes), target[0]+target[0]); trial%30 == 0 {
			target = append(slices.Clip(target), string(everyByte))
		}
		got, err := compareStrings(t.Context(), mem.NewBudget(1<<30), c, target, genomes)
		if err != nil || len(got) != len(genomes) {
			t.Fatalf("%d results for %d genomes: %v", len(got), len(genomes), err)
		}
		for i, genome := range genomes {
			if want, _ := oracle.Maximal(c.Lengths(target, []string{genome})); !slices.Equal(got[i], want) {
				t.Fatalf("%+v, %q against %q: got %v, want %v", c, target, genome, got[i], want)
			}
		}
	}
}

func TestCompareFaults(t *testing.T) {
	defer func(window int64) { leastWindow = window }(leastWindow)
	leastWindow = 1
	faulttest.Check(t, faulttest.Work{Run: func(ctx context.Context, budget *mem.Budget) error {
		c := oracle.Comparison{Alphabet: index.DNA, MinLength: 3}
		_, err := compareStrings(ctx, budget, c, []string{oracle.Fibonacci(40)}, []string{oracle.Fibonacci(100), "ACAC"})
		return err
	}})
}
