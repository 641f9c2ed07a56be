package bucket

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/index"
)

// The text ends in a run of A, which the zeros after its end seem to continue.
func TestFollowerAgreesWithComparingSymbols(t *testing.T) {
	const depth, run = 4, 1500
	r := rand.New(rand.NewPCG(19, 20))
	c := oracle.Corpus(index.DNA, false, strings.Repeat("A", run)+"C"+randomDNA(r, 9)+strings.Repeat("A", run))
	text, l := corpus.NewText(c), newItemLayout(c.Bits, plan(c, 1, 0))
	var all []uint64
	for p := int64(0); p+depth < c.Len; p++ {
		if text.Prefix(p, depth) == 0 {
			all = append(all, l.suffix(p, 0))
		}
	}
	plainLevel := func(item uint64) int64 {
		p, n := l.start(item), int64(depth)
		for p+n < c.Len && text.Symbol(p+n) == text.Symbol(n) {
			n++
		}
		return n - depth
	}
	for kernels := range tier.Best + 1 {
		f := follower{text: text, layout: &l, kernels: kernels, meter: new(meter)}
		following, parted, level := f.follow(slices.Clone(all), make([]uint64, len(all)), 0, depth)
		want := slices.DeleteFunc(slices.Clone(all), func(item uint64) bool { return plainLevel(item) < level })
		if level == 0 || !slices.Equal(following, want) || len(following)+len(parted) != len(all) {
			t.Errorf("tier %d: %d follow to level %d and %d part, want %d to follow", kernels, len(following), level, len(parted), len(want))
		}
		for _, item := range parted {
			if got, want := l.level(item), plainLevel(item); got != want {
				t.Fatalf("tier %d: the suffix at %d has level %d, want %d", kernels, l.start(item), got, want)
			}
		}
	}
}
