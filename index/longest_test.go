package index

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLongestAgainstPlainArrays(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		eachModel(t, 40, func(t *testing.T, r *rand.Rand, m model) {
			v := m.view()
			var got, want []Span
			for x := range m.length {
				s := Span{x, min(x+randomSize(r), m.length)}
				got, want = v.AllLongest(got[:0], s), m.allLongest(want, s)
				if !slices.Equal(got, want) {
					t.Errorf("AllLongest(%v) = %v, want %v", s, got, want)
					return
				}
				if got, want := v.LongestIn(m.record(), s), append(want, Span{})[0]; got != want {
					t.Errorf("LongestIn(%v) = %v, want %v", s, got, want)
					return
				}
			}
		})
	})
}

func TestBatchAgainstPlainArrays(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		eachModel(t, 100, func(t *testing.T, r *rand.Rand, m model) {
			spans := make([]Span, r.IntN(3*batchSize))
			want := make([]Span, len(spans))
			for i := range spans {
				x := r.Int64N(m.length)
				spans[i] = Span{x, min(x+randomSize(r), m.length)}
				want[i] = m.longest(spans[i])
			}
			invalid := []Span{{-1, 1}, {0, 0}, {1, 0}, {0, m.length + 1}, {1 << 62, 1<<62 + 1}, {1<<63 - 1, -1 << 63}}
			spans = append(spans, invalid[r.IntN(len(invalid))], Span{0, 1})
			v := m.view() // The first batch meets unchecked blocks.
			for _, hits := range [][]Span{make([]Span, len(spans)), spans} {
				if done := v.LongestBatch(m.record(), hits, spans); !slices.Equal(hits[:done], want) {
					t.Errorf("LongestBatch gave %v, want %v", hits[:done], want)
				}
			}
		})
	})
}

func TestRMQAgainstAScan(t *testing.T) {
	eachModel(t, 60, func(t *testing.T, r *rand.Rand, m model) {
		long := &m.view().long
		llrs := slices.DeleteFunc(slices.Clone(m.llrs), func(s Span) bool { return s.Len() < MinLongLength })
		llrs = append(llrs, Span{}) // The last gap is to a start of 0.
		for range 200 {
			x := r.Int64N(m.length)
			first, past := long.candidates(Span{x, x + 1})
			if first >= past {
				continue
			}
			first += r.Int64N(past - first)
			longest, widest := first, first
			for i := first; i < past; i++ {
				if llrs[i].Len() > llrs[longest].Len() {
					longest = i
				}
				if llrs[i+1].Start-llrs[i].End > llrs[widest+1].Start-llrs[widest].End {
					widest = i
				}
			}
			if a, b := long.byLength.max(first, past).row, long.byGap.max(first, past).row; a != longest || b != widest {
				t.Errorf("rows %d to %d: got %d and %d, want %d and %d", first, past, a, b, longest, widest)
			}
		}
	})
}

func TestCopies(t *testing.T) {
	eachModel(t, 30, func(t *testing.T, _ *rand.Rand, m model) {
		v := m.view()
		for _, llr := range m.llrs {
			var wantOther Span
			wantCount, start := m.copies(llr)
			if wantOther = (Span{start, start + llr.Len()}); llr.Len() < MinCopyLength {
				wantCount, wantOther = 0, Span{}
			}
			if count, other, reverse := v.Copies(llr); count != wantCount || other != wantOther || reverse {
				t.Errorf("Copies(%v) = %d, %v, %v, want %d, %v", llr, count, other, reverse, wantCount, wantOther)
			}
			if count, _, _ := v.Copies(Span{llr.Start, llr.End - 1}); count != 0 {
				t.Errorf("a prefix of %v has %d copies", llr, count)
			}
		}
	})
}

// When every position of a window is a last, more candidates may end beyond it.
func TestLongestBeyondAFullWindow(t *testing.T) {
	m := model{length: 400}
	for i := range int64(64) {
		m.llrs = append(m.llrs, Span{i, i + 101})
	}
	m.llrs = append(m.llrs, Span{64, 300})
	eachKernel(t, func(t *testing.T) {
		v := m.view()
		for end := int64(101); end <= 165; end++ {
			if got := v.LongestIn(m.record(), Span{100, end}); got != (Span{64, 300}) {
				t.Errorf("from 100 to %d: got %v", end, got)
			}
		}
	})
}
