package useful

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

func newSet(t *testing.T, limit, n int64) *Set {
	t.Helper()
	s, err := New(mem.NewBudget(limit), n, false)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Free)
	return s
}

func TestMarkLayout(t *testing.T) {
	s := newSet(t, math.MaxInt64, 130)
	mark(s, 3, 2)
	mark(s, 63, 67)
	want := []uint64{1<<3 | 1<<63, 1 << 4, 0, 0, 0, 1 << 1}
	if got := s.Finish(1).Marks; !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestMarkersOnManyThreadsAgreeWithMark(t *testing.T) {
	for _, n := range []int64{300, 5000, 2_000_000} {
		const threads = 4
		got, want, portable := newSet(t, math.MaxInt64, n), newSet(t, math.MaxInt64, n), newSet(t, math.MaxInt64, n)
		var running sync.WaitGroup
		for thread := range uint64(threads) {
			r := rand.New(rand.NewPCG(thread, 0))
			var llrs []uint64
			for range n / 10 {
				start := r.Int64N(n)
				length := 1 + r.Int64N(min(MaxShort, n-start))
				llrs = append(llrs, Short(start, length))
				mark(want, start, length)
			}
			markShortPortable(portable.marks.Data, llrs)
			running.Go(func() {
				m := got.NewMarker(threads)
				m.Add(int64(llrs[0]>>8), int64(llrs[0]&MaxShort))
				// Each thread is lent more: none, less than it parks, and plenty.
				arena, loan := make([]uint64, 2*len(llrs)+2), int(thread)*len(llrs)/threads
				m.Lend(arena, 0, loan)
				m.AddShort(llrs[1 : len(llrs)/2])
				m.Lend(arena, loan+1, loan)
				m.AddShort(llrs[len(llrs)/2:])
				if arena[loan] != 0 || slices.Max(arena[2*loan+1:]) != 0 {
					t.Error("a marker wrote outside its loans")
				}
				m.Flush()
			})
		}
		running.Wait()
		if !slices.Equal(got.marks.Data, want.marks.Data) || !slices.Equal(portable.marks.Data, want.marks.Data) {
			t.Errorf("the marks of %d positions differ", n)
		}
	}
}

func TestFinishSortsTheList(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, spread := range []int64{1, 3, 1 << 10} {
		var want []index.Repeat
		for i, start := int64(0), int64(0); i < 20_000; i++ {
			want = append(want, index.NewRepeat(start, i, 2*i, 3*i))
			start += 1 + r.Int64N(spread)
		}
		shuffled := slices.SortedFunc(slices.Values(want), func(a, b index.Repeat) int {
			return cmp.Compare(uint32(a.Len())*2654435761, uint32(b.Len())*2654435761)
		})
		s := newSet(t, math.MaxInt64, 1<<25)
		for part := range slices.Chunk(shuffled, 999) {
			if err := s.List(part); err != nil {
				t.Fatal(err)
			}
		}
		if !slices.Equal(s.Finish(3).Repeats, want) {
			t.Errorf("starts up to %d apart are not in order", spread)
		}
	}
}

func TestListUsesAllOfTheBudgetAndNoMore(t *testing.T) {
	s := newSet(t, 16+100*repeatSize, 0)
	if err := s.List(make([]index.Repeat, 100)); err != nil {
		t.Fatal(err)
	}
	if err := s.List(make([]index.Repeat, 1)); !errors.As(err, new(*mem.ExceededError)) {
		t.Errorf("got %v, want the budget exceeded", err)
	}
}

// mark sets the two bits of an LLR, as the package comment lays them out.
func mark(s *Set, start, length int64) {
	last := start + length - 1
	s.marks.Data[start/64*2] |= 1 << (start % 64)
	s.marks.Data[last/64*2+1] |= 1 << (last % 64)
}
