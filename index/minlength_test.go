package index

import (
	"encoding/binary"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// eachMismatchModel runs test on models whose LLRs are often just long enough,
// so that few unique M-mers lie between many candidates.
func eachMismatchModel(t *testing.T, count int, test func(t *testing.T, r *rand.Rand, m model)) {
	eachModel(t, count, func(t *testing.T, r *rand.Rand, m model) {
		m.minLength = []int64{2, 3, 24, 36, 62, 63, 64, 65, 66, 100, 300}[r.IntN(11)]
		if r.IntN(3) == 0 {
			m.llrs = slices.DeleteFunc(m.llrs, func(llr Span) bool { return llr.Len() < m.minLength })
			test(t, r, m)
			return
		}
		m.length, m.llrs = m.length/4+1, nil
		for last := (Span{-1, 0}); ; m.llrs = append(m.llrs, last) {
			if len(m.llrs)%50 == 49 && r.IntN(2) == 0 {
				last.Start += r.Int64N(2 * m.minLength)
			}
			start := last.Start + 1 + r.Int64N(1<<r.IntN(4))
			if last = (Span{start, max(last.End+1, start+m.minLength+r.Int64N(1<<r.IntN(4)))}); last.End > m.length {
				break
			}
		}
		test(t, r, m)
	})
}

func TestShortestUniqueHasTheLeastLength(t *testing.T) {
	eachMismatchModel(t, 100, compareShortestUnique)
}

func TestNonsenseWithMismatchesIsOnlyDamage(t *testing.T) {
	eachMismatchModel(t, 60, func(t *testing.T, r *rand.Rand, m model) {
		sections := encode(m.parts(false))
		for _, tag := range []string{tagLines, tagLines, tagLong, tagLong, tagLong, tagByGap, tagLongStarts, tagLongEnds, tagMismatches} {
			changed := scramble(r, sections, tag, 1<<r.IntN(9))
			var v *View
			if damageOf(func() { v = viewOf(changed) }) == nil {
				queryNonsense(t, r, v, m)
			}
		}
	})
}

func TestVerifyAcceptsMismatches(t *testing.T) {
	eachMismatchModel(t, 30, func(t *testing.T, r *rand.Rand, m model) {
		v := viewOf(encode(m.parts(r.IntN(2) == 0)))
		if damage := damageOf(func() { _ = v.Verify(t.Context()) }); damage != nil {
			t.Error(damage)
		}
		if s := v.Summary(); s.Mismatches != 1 || s.MinLength != m.minLength || s.Listed != 0 {
			t.Errorf("the summary is %+v", s)
		}
	})
}

func TestVerifyFindsAnLLRBelowTheLeastLength(t *testing.T) {
	v := model{length: 99, llrs: []Span{{0, 40}, {30, 65}}, minLength: 36}.view()
	if damage := damageOf(func() { _ = v.Verify(t.Context()) }); damage == nil || !strings.Contains(damage.Error(), "minimum length") {
		t.Errorf("got %v", damage)
	}
}

func TestBadMismatchesSections(t *testing.T) {
	section := func(e, m uint64) []byte {
		return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, e), m)
	}
	dna, bytes := encode(model{length: 9, minLength: 5}.parts(true)), encode(model{length: 9}.parts(true))
	for name, c := range map[string]struct {
		sections map[string][]byte
		data     []byte
	}{
		"no mismatches":       {dna, section(0, 5)},
		"too many mismatches": {dna, section(256, 1000)},
		"nothing to match":    {dna, section(2, 2)},
		"too long a length":   {dna, section(1, MaxPositions+1)},
		"too short":           {dna, section(1, 5)[:15]},
		"too long":            {dna, append(section(1, 5), 0)},
		"not DNA":             {bytes, section(1, 5)},
	} {
		changed := maps.Clone(c.sections)
		changed[tagMismatches] = c.data
		if damage := damageOf(func() { viewOf(changed) }); damage == nil || damage.Tag != tagMismatches {
			t.Errorf("%s: got %v", name, damage)
		}
	}
}
