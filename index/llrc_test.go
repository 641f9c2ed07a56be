package index

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func scanAll(v *View, record, within Span) (all []Span) {
	s := new(Scan)
	s.Reset(record, within)
	for llrs := s.Next(v); len(llrs) > 0; llrs = s.Next(v) {
		all = append(all, llrs...)
	}
	return all
}

func TestScanAgainstPlainArrays(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		eachModel(t, 100, func(t *testing.T, r *rand.Rand, m model) {
			v := m.view()
			for range 20 {
				within := m.randomWithin(r)
				want := m.overlapping(within.End, within.Start)
				if within.Len() == 0 {
					want = nil
				}
				if got := scanAll(v, m.record(), within); !slices.Equal(got, want) {
					t.Errorf("scan of %v gave %v, want %v", within, got, want)
				}
			}
		})
	})
}

func TestLAndRAgainstPlainArrays(t *testing.T) {
	eachModel(t, 30, func(t *testing.T, _ *rand.Rand, m model) {
		v, wantR := m.view(), int64(-1)
		for p := range m.length {
			if next := int(wantR + 1); next < len(m.llrs) && m.llrs[next].Start == p {
				if wantR++; v.UsefulAt(wantR) != m.llrs[next] {
					t.Errorf("UsefulAt(%d) = %v, want %v", next, v.UsefulAt(wantR), m.llrs[next])
				}
			}
			if l, r, wantL := v.L(p), v.R(p), int64(m.firstEndingAfter(p)); l != wantL || r != wantR {
				t.Errorf("at %d, L and R are %d and %d, want %d and %d", p, l, r, wantL, wantR)
			}
		}
	})
}
