package index

import (
	"context"
	"math/bits"
)

// The long table lists the useful LLRs of MinLongLength or more. It is the
// paper's index over again for the few that a window cannot see whole: its two
// directories are L and R, and it has an RMQ.
const (
	tagLong       = "LONG"
	tagLongStarts = "LNGR"
	tagLongEnds   = "LNGL"
)

// A longList picks the long LLRs out of a list of repeats without copying them.
type longList struct {
	repeats []Repeat
	isLong  []uint64 // a bit for each repeat
	before  []int64  // the number of bits set before each word
	count   int64
}

func selectLong(repeats []Repeat) *longList {
	words := len(repeats)/64 + 1
	l := &longList{repeats: repeats, isLong: make([]uint64, words), before: make([]int64, words)}
	for w := range words {
		var word uint64
		for i, r := range repeats[w*64 : min(w*64+64, len(repeats))] {
			word |= uint64(isLess(MinLongLength-1, r.Len())) << (i & 63)
		}
		l.isLong[w], l.before[w] = word, l.count
		l.count += int64(bits.OnesCount64(word))
	}
	return l
}

// rows returns the start and end of each long LLR.
func (l *longList) rows() rows {
	return rows{l.count, spanColumns, func(dst []int64, first int64) {
		w := search(int64(len(l.before)), func(w int64) bool { return l.before[w] > first }) - 1
		word := l.isLong[w]
		for range first - l.before[w] {
			word &= word - 1
		}
		for ; len(dst) > 0; dst, word = dst[spanColumns:], word&(word-1) {
			for word == 0 {
				w++
				word = l.isLong[w]
			}
			r := l.repeats[w*64+int64(bits.TrailingZeros64(word))]
			dst[0], dst[1] = r.Start(), r.Start()+r.Len()
		}
	}}
}

// narrow turns a directory of all the repeats into one of the long ones.
func (l *longList) narrow(all rows) rows {
	return rows{all.count, 1, func(dst []int64, first int64) {
		all.read(dst, first)
		for row, i := range dst {
			dst[row] = l.before[i/64] + int64(bits.OnesCount64(l.isLong[i/64]&(1<<(i%64)-1)))
		}
	}}
}

func longParts(long *longList, dims dimensions) []Part {
	r := long.repeats
	starts := directoryOf(dims, int64(len(r)), func(i int64) int64 { return r[i].Start() })
	ends := directoryOf(dims, int64(len(r)), func(i int64) int64 { return r[i].Start() + r[i].Len() })
	return []Part{
		long.rows().part(tagLong, dims),
		long.narrow(starts).part(tagLongStarts, dims),
		long.narrow(ends).part(tagLongEnds, dims),
	}
}

// A longTable reads the long LLRs. Each row is a start and an end.
type longTable struct {
	table
	starts, ends    directory // the paper's R and L
	byLength, byGap rmq
}

// at returns row i.
func (t *longTable) at(i int64) Span { return t.read(i, 1).span(0) }

// candidates returns the rows that cover s: from first up to, but not
// including, past. There are none if first >= past.
func (t *longTable) candidates(s Span) (first, past int64) {
	// They are usually so few that a look at the rows before past, which the
	// caller is about to read, saves the other directory's cache miss.
	const few = 4
	past = t.starts.below(s.Start + 1)
	if past >= few {
		if f := t.read(past-few, few); f.span(0).End < s.End {
			first = past - few
			for i := range few {
				first += isLess(f.span(i*spanColumns).End, s.End)
			}
			return first, past
		}
	}
	return t.ends.below(s.End), past
}

// longest returns the leftmost longest row that covers s, or the zero Span.
func (t *longTable) longest(s Span) Span { return t.byLength.max(t.candidates(s)).Span }

// rows returns the table's contents.
func (t *longTable) rows() rows {
	return eachRow(t.count, spanColumns, func(dst []int64, i int64) {
		s := t.at(i)
		dst[0], dst[1] = s.Start, s.End
	})
}

// verifyLong checks what is derived from the long table. verifyLLRc checks the
// table itself.
func (v *View) verifyLong(ctx context.Context) {
	t := &v.long
	t.starts.verify(ctx, v.meta.dimensions)
	t.ends.verify(ctx, v.meta.dimensions)
	for _, q := range []*rmq{&t.byLength, &t.byGap} {
		want := buildRMQ(t.rows(), q.weight).rows()
		if want.count != q.sparse.count {
			q.sparse.damaged("it has the wrong number of levels")
		}
		q.sparse.verifyEqual(ctx, want)
	}
}
