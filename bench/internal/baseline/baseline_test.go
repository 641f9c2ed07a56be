package baseline

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/index"
)

// repeatEnds gives, for each start, the end of the longest repeat there.
func repeatEnds(text string) []int {
	ends := make([]int, len(text))
	for i := range text {
		end := i
		for end < len(text) && strings.Index(text, text[i:end+1]) != strings.LastIndex(text, text[i:end+1]) {
			end++
		}
		ends[i] = end
	}
	return ends
}

// bruteForce returns the longest repeats that cover [x, y).
func bruteForce(ends []int, x, y int) (all []index.Span) {
	for start, end := range ends[:x+1] {
		s := index.Span{Start: int64(start), End: int64(end)}
		switch {
		case end < y:
		case len(all) == 0 || s.Len() > all[0].Len():
			all = []index.Span{s}
		case s.Len() == all[0].Len():
			all = append(all, s)
		}
	}
	return all
}

func checkMethods(t *testing.T, ends []int, widest int) {
	t.Helper()
	var llrc []LLR
	for start, end := range ends {
		if end > start && (start == 0 || end > ends[start-1]) {
			llrc = append(llrc, LLR{int32(start), int32(end)})
		}
	}
	n := len(ends)
	plain, err := NewPlain(filepath.Join(t.TempDir(), "plain"), llrc, n)
	if err != nil {
		t.Fatal(err)
	}
	defer plain.Close()
	leftmost, walk := NewLeftmost(llrc, n), NewWalk(llrc, n)
	for x := range int64(n) {
		for y := x + 1; y <= min(int64(n), x+int64(widest)); y++ {
			want, batch := bruteForce(ends, int(x), int(y)), make([]index.Span, 1)
			plain.LongestBatch(batch, []index.Span{{Start: x, End: y}})
			ones, alls := append(batch, plain.Longest(x, y)), [][]index.Span{plain.AllLongest(nil, x, y)}
			if y == x+1 {
				ones, alls = append(ones, leftmost.Longest(x), walk.Longest(x)), append(alls, walk.AllLongest(nil, x))
			}
			first := append(want, index.Span{})[0]
			if slices.ContainsFunc(ones, func(s index.Span) bool { return s != first }) ||
				slices.ContainsFunc(alls, func(s []index.Span) bool { return !slices.Equal(s, want) }) {
				t.Fatalf("[%d, %d) with LLRc %v: got %v and %v, want %v", x, y, llrc, ones, alls, want)
			}
		}
	}
}

func TestTexts(t *testing.T) {
	texts := []string{"a", "abc", "aaaaaaaa", "mississippi", "abcabcddbca", "aaababaabaaabaaab"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		text, letters := make([]byte, 1+random.IntN(120)), 2+random.IntN(20)
		for i := range text {
			text[i] = 'a' + byte(random.IntN(letters))
		}
		texts = append(texts, string(text))
	}
	for _, text := range texts {
		checkMethods(t, repeatEnds(text), len(text))
	}
}

// Only a huge text has hundreds of candidates, so these LLRs are made directly.
func TestManyCandidates(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, length := range []int{30, 64, 100, 700} {
		ends := make([]int, 1500)
		for i := range ends {
			ends[i] = min(len(ends), max(ends[max(0, i-1)], i+length+random.IntN(2)+random.IntN(200)/199*2))
		}
		checkMethods(t, ends, 3)
	}
}
