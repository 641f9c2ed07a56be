package index

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edsrzf/mmap-go"
)

func TestTablesAtEveryWidth(t *testing.T) {
	for _, c := range []struct{ length, width int64 }{{127, 1}, {128, 2}, {1<<31 - 1, 4}, {1 << 31, 5}, {MaxPositions, 6}} {
		dims := newDimensions(c.length, 0)
		if dims.width != c.width {
			t.Errorf("%d positions have fields of %d bytes, want %d", c.length, dims.width, c.width)
		}
		value := func(row, column int64) int64 { return 2*c.length - (3*row+column)%c.length }
		want := eachRow(2000, 3, func(dst []int64, i int64) { dst[0], dst[1], dst[2] = value(i, 0), value(i, 1), value(i, 2) })
		part := want.part("TEST", dims)
		got := table{section{lazySection(make([]byte, part.Size), part.Fill), part.Tag}, want.count, want.columns, dims.width}
		for i := range want.count * 3 {
			if field := got.field(i/3, int(i%3)); field != value(i/3, i%3) {
				t.Fatalf("at width %d, field %d is %d, want %d", dims.width, i, field, value(i/3, i%3))
			}
		}
	}
}

// movedParts returns a model moved on by origin, a multiple of 4 groups, and its
// parts. The marks before origin are all zero, and are never held in memory.
func (m model) movedParts(origin int64) (model, []Part) {
	moved := model{length: m.length + origin}
	for _, llr := range m.llrs {
		moved.llrs = append(moved.llrs, llr.plus(origin))
	}
	t, u := moved.text(), Useful{m.marks(), moved.repeats(false)}
	marks := countMarks(u.Marks, m.length+1)
	lines, skipped := linePart(marks), origin/linePositions*lineSize
	movedLines := Part{Tag: tagLines, Size: skipped + lines.Size, Fill: func(dst []byte, off int64) {
		if off >= skipped {
			lines.Fill(dst, off-skipped)
		}
	}}
	movedMarks := *marks
	movedMarks.groups = append(make([]tally, origin/groupPositions), marks.groups...)
	ranks := rankPart(&movedMarks, textDimensions(t))
	return moved, slices.Concat(TextParts(t, false), []Part{movedLines, ranks}, RepeatParts(t, u, false, false))
}

// Only the blocks that are read get filled, so this takes little memory.
func TestPositionsPast32Bits(t *testing.T) {
	if bits.UintSize < 64 {
		t.Skip("needs 3 GiB of address space")
	}
	const origin = 1 << 32 / (4 * groupPositions) * (4 * groupPositions)
	m := randomModel(rand.New(rand.NewPCG(1, 2)), 30000)
	m.llrs = m.llrs[m.firstEndingAfter(4000):] // No start shows in the line before origin.
	m, parts := m.movedParts(origin)
	v := NewView(func(tag string) (Section, bool) {
		if tag == tagMismatches || tag == tagComparison {
			return Section{}, false
		}
		p := parts[slices.IndexFunc(parts, func(p Part) bool { return p.Tag == tag })]
		data, err := mmap.MapRegion(nil, int(p.Size), mmap.RDWR, mmap.ANON, 0)
		if err != nil {
			t.Skip(err)
		}
		t.Cleanup(func() { _ = data.Unmap() })
		return lazySection(data, p.Fill), true
	})
	eachKernel(t, func(t *testing.T) {
		within := Span{origin, m.length}
		if got := scanAll(v, m.record(), within); !slices.Equal(got, m.llrs) {
			t.Errorf("the scan gave %v, want %v", got, m.llrs)
		}
		if got, want := sweepAll(v, m.record(), within, 5, true), m.sweep(within, 5, true); !slices.Equal(got, want) {
			t.Errorf("the sweep gave %v, want %v", got, want)
		}
		hits := slices.Clone(m.llrs)
		v.LongestBatch(m.record(), hits, hits)
		for i, llr := range m.llrs {
			last := Span{llr.End - 1, llr.End}
			if hits[i] != llr || v.UsefulAt(int64(i)) != llr || v.LongestIn(m.record(), last) != m.longest(last) {
				t.Fatalf("useful LLR %d, %v, is not found", i, llr)
			}
			if _, other, _ := v.Copies(llr); llr.Len() >= MinCopyLength && other.Start != llr.Start+1 && llr.End < m.length {
				t.Fatalf("the copy of %v is %v", llr, other)
			}
		}
	})
}
