package bucket

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/full"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// The inputs in this file are too large for the definition, so the full sorter
// gives the expected result.
func fullSort(t *testing.T, c *corpus.Corpus) index.Useful {
	t.Helper()
	budget := mem.NewBudget(math.MaxInt64)
	set := newSet(t, budget, c, false)
	if err := full.Sort(t.Context(), c, set, budget, 1, nil); err != nil {
		t.Fatal(err)
	}
	return set.Finish(1)
}

// copies returns n records that differ from one ancestor in a few letters. Some
// have a break in place of a letter.
func copies(r *rand.Rand, letters string, n, length int) []string {
	ancestor := make([]byte, length)
	for i := range ancestor {
		ancestor[i] = letters[r.IntN(len(letters))]
	}
	var records []string
	for range n {
		record := slices.Clone(ancestor)
		for range r.IntN(4) {
			// Few places change, so that records have changes in common.
			record[r.IntN(length/16)*16] = letters[r.IntN(min(len(letters), 4))]
		}
		if cut := 1 + r.IntN(8*length); cut < length-1 {
			// Read across its break, this record still follows the others.
			records, record = append(records, string(record[:cut])), record[cut+1:]
		}
		records = append(records, string(record))
	}
	return records
}

// These groups are large enough for the follower and for thin.
func TestNearIdenticalRecords(t *testing.T) {
	kinds := []struct {
		alphabet index.Alphabet
		letters  string
		length   int
	}{
		{index.DNA, "ACGT", 1200},
		{index.Bytes, "ab", 1400},
		{index.Bytes, "abcde", 800},
		{index.Protein, "ACDEFGHIKLMNPQRSTVWY", 500},
		{index.Bytes, allBytes() + strings.Repeat("\xff\xfe", 60), 400},
	}
	for i, kind := range kinds[:max(rounds(len(kinds)), 1)] {
		r := rand.New(rand.NewPCG(uint64(i), 14))
		records := copies(r, kind.letters, 60, kind.length)
		c := oracle.Corpus(kind.alphabet, i == 0 && !testing.Short(), append(records, kind.letters)...)
		want := fullSort(t, c)
		for kernels := range tier.Best + 1 {
			z := plan(c, 2, 0)
			z.kernels = kernels
			check(t, c, z, false, want)
		}
	}
}

// Buckets of several batches, with ties and short keys across their borders.
func TestScreenInBatches(t *testing.T) {
	r := rand.New(rand.NewPCG(15, 16))
	records := []string{strings.Repeat("AC", 3*batch)}
	for range 300 {
		records = append(records, randomDNA(r, 1+r.IntN(150)))
	}
	c := oracle.Corpus(index.DNA, false, records...)
	want := fullSort(t, c)
	for kernels := range tier.Best + 1 {
		for _, maxKey := range []uint{12, keyBits} {
			z := plan(c, 1, 0)
			z.prefix, z.maxKey, z.kernels = 1, maxKey, kernels
			check(t, c, z, false, want)
		}
	}
}

// A pass that has listed some LLRs when the budget runs out is run again.
func TestARepeatedPassListsNothingTwice(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 18))
	var records []string
	for range 3 * batch {
		record := randomDNA(r, index.MinCopyLength)
		records = append(records, record, record)
	}
	c := oracle.Corpus(index.DNA, false, records...)
	z := plan(c, 1, 0)
	z.prefix, z.minArena = 4, 1000
	budget := mem.NewBudget(z.fixedMemory(c) + c.Len/4 + 1_600_000)
	set := newSet(t, budget, c, false)
	if err := sortWith(t.Context(), c, set, Options{Budget: budget, Work: unbounded}, z); err != nil {
		t.Fatal(err)
	}
	// Each record is a repeat, and no other LLR is as long.
	if got := set.Listed(); got != int64(len(records)) {
		t.Errorf("%d LLRs are listed, want %d", got, len(records))
	}
}

// filledSorter returns a sorter, and its first bucket in the arena.
func filledSorter(t *testing.T, threads int) (*sorter, group) {
	t.Helper()
	c := oracle.Corpus(index.DNA, false, hardInputs(8000)["strains"]...)
	z, budget := plan(c, 1, 0), mem.NewBudget(math.MaxInt64)
	z.threads, z.prefix = threads, 1
	s, err := newSorter(t.Context(), c, newSet(t, budget, c, false), Options{Budget: budget}, z)
	if err != nil {
		t.Fatal(err)
	}
	s.arena = arena{items: &mem.Array[uint64]{Data: make([]uint64, c.Len)}, scratch: c.Len}
	s.stripes.Place(0, 0)
	for _, w := range s.workers {
		w.fill(t.Context(), s.arena.items.Data, 0, 1)
	}
	return s, s.arena.take(s.counts.buckets()[0], 1, firstKeyStep)
}

func TestOnlyAGroupThatIsNotSharedIsLent(t *testing.T) {
	for _, hungry := range []bool{false, true} {
		s, g := filledSorter(t, 1)
		w, q := s.workers[0], newQueue(nil, 2)
		q.hungry.Store(hungry)
		w.sortGroup(g, s.arena.items.Data, q)
		if gave := len(q.groups) > 0; gave != hungry {
			t.Fatalf("with a hungry thread %t, it gave groups %t", hungry, gave)
		}
		before := slices.Clone(g.items)
		w.results.marker.AddShort(slices.Repeat([]uint64{useful.Short(0, 1)}, batch))
		if lent := !slices.Equal(g.items, before); lent == hungry {
			t.Errorf("with a hungry thread %t, marks were parked in the group's place %t", hungry, lent)
		}
	}
}

// The other threads wait for work from the one that fails, and must be let go.
func TestAThreadThatFailsEndsTheOthers(t *testing.T) {
	s, g := filledSorter(t, 3)
	g.items = slices.Repeat([]uint64{s.layout.suffixMask}, 5) // past the text's end
	g.next = laterKeyStep
	defer func() {
		if recover() == nil {
			t.Error("the panic did not reach the caller")
		}
	}()
	s.text.Packed = nil
	_ = s.sortGroups([]group{g})
}

func TestTheStackKeepsWithinTheBudget(t *testing.T) {
	const limit = 3 * groupSize * freeStack
	budget := mem.NewBudget(limit)
	s := newStack(budget)
	var err error
	for err == nil && len(s.groups) < 8*freeStack {
		err = s.push(group{})
	}
	if !errors.As(err, new(*mem.ExceededError)) || len(s.groups) != 2*freeStack {
		t.Errorf("got %v with %d groups, want the budget exceeded with %d", err, len(s.groups), 2*freeStack)
	}
	if s.free(); budget.Left() != limit {
		t.Errorf("%d bytes were not given back", limit-budget.Left())
	}
}

// The example in the package comment.
func TestWorkedExample(t *testing.T) {
	c := oracle.Corpus(index.DNA, false, "ACGTTCACGTTGACGAT")
	z := plan(c, 1, 0)
	z.prefix, z.maxKey = 1, 4
	marks := sortShare(t, c, z, 0, 1).Marks
	// The LLRs at 0, 6 and 12 end at 4, 10 and 14. The one at 15 is not useful.
	const ofA, starts, ends = 1<<0 | 1<<6 | 1<<12 | 1<<15, 1<<0 | 1<<6 | 1<<12, 1<<4 | 1<<10 | 1<<14
	if marks[0]&ofA != starts || marks[1]&ends != ends {
		t.Errorf("got starts %b and ends %b", marks[0], marks[1])
	}
}
