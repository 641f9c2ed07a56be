package index

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// allShortestUnique tries each start from s's leftwards, with the first end
// that leaves every useful LLR and gives minLength positions. llrEnds gives the
// end of the LLR at each position.
func allShortestUnique(llrEnds []int64, minLength int64, s Span) (shortest []Span) {
	for start := s.Start; start >= 0 && (shortest == nil || s.End-start <= shortest[0].Len()); start-- {
		switch u := (Span{start, max(s.End, llrEnds[start]+1, start+minLength)}); {
		case u.End > int64(len(llrEnds)):
		case shortest == nil || u.Len() < shortest[0].Len():
			shortest = []Span{u}
		case u.Len() == shortest[0].Len():
			shortest = append(shortest, u)
		}
	}
	slices.Reverse(shortest)
	return shortest
}

func TestShortestUniqueAgainstEveryStart(t *testing.T) {
	eachModel(t, 40, func(t *testing.T, r *rand.Rand, m model) {
		compareShortestUnique(t, r, m)
	})
}

func compareShortestUnique(t *testing.T, r *rand.Rand, m model) {
	llrEnds := make([]int64, m.length)
	for _, llr := range m.llrs {
		llrEnds[llr.Start] = llr.End
	}
	for i := 1; i < len(llrEnds); i++ {
		llrEnds[i] = max(llrEnds[i], llrEnds[i-1])
	}
	v := viewOf(encode(m.parts(r.IntN(2) == 0)))
	for x := range m.length {
		s := Span{x, min(x+randomSize(r), m.length)}
		all, one, want := v.AllShortestUnique(nil, s), v.ShortestUnique(s), allShortestUnique(llrEnds, m.minLength, s)
		if !slices.Equal(all, want) || one != append(want, Span{})[0] {
			t.Errorf("for %v with a minimum length of %d: got %v and all %v, want %v", s, m.minLength, one, all, want)
			return
		}
	}
}
