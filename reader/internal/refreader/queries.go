package refreader

import "github.com/cespare/xxhash/v2"

// Span is a half-open range of positions of the whole text.
type Span struct{ Start, End int64 }

// Record is a record's number, its place in the text, and its digest.
type Record struct {
	Number int64
	Span
	Digest uint64
}

// Find looks up a record by name.
func (ix *Index) Find(name string) (Record, bool) {
	bucket := int64(xxhash.Sum64String(name) % uint64(ix.Records))
	for slot := ix.field("HASH", bucket, 0); slot < ix.field("HASH", bucket+1, 0); slot++ {
		i := ix.field("HASH", slot, 1)
		if string(ix.sections["NAME"][ix.field("RECS", i, 1):ix.field("RECS", i+1, 1)]) == name {
			place := Span{ix.field("RECS", i, 0), ix.field("RECS", i+1, 0) - 1}
			return Record{i, place, uint64(number(ix.sections["DGST"], 8*i, 8))}, true
		}
	}
	return Record{}, false
}

// RecordOf returns the number of the record that holds a position.
func (ix *Index) RecordOf(p int64) int64 { return ix.below("RECD", "RECS", 0, p+1) - 1 }

// segmentBy returns the last segment that starts by a position, or the zero Span.
func (ix *Index) segmentBy(p int64) Span {
	row := ix.below("SEGD", "SEGS", 0, p+1) - 1
	if row < 0 {
		return Span{}
	}
	return Span{ix.field("SEGS", row, 0), ix.field("SEGS", row, 1)}
}

// Letter spells a position. The index must not be lean.
func (ix *Index) Letter(p int64) byte {
	if p >= ix.segmentBy(p).End {
		return map[byte]byte{2: 'N', 3: 'X'}[ix.Alphabet]
	}
	var code byte
	for bit := p * ix.bits; bit < (p+1)*ix.bits; bit++ {
		code = code<<1 | ix.sections["SEQU"][bit/8]>>(7-bit%8)&1
	}
	return ix.letters[code]
}

// Copies returns the count of a listed LLR, and another occurrence. The index
// must be exact, and not lean.
func (ix *Index) Copies(start int64) (count int64, other Span, reverse bool) {
	row := ix.below("CPYD", "COPY", 0, start)
	length, count, at := ix.field("COPY", row, 1)-start, ix.field("COPY", row, 2), ix.field("COPY", row, 3)
	if at >= ix.n {
		return count, Span{2*ix.n - at - length, 2*ix.n - at}, true
	}
	return count, Span{at, at + length}, false
}

// A line is 64 bytes of LLRC.
type line struct {
	data []byte
	base int64
}

func (ix *Index) lineOf(p int64) line {
	return line{ix.sections["LLRC"][p/160*64:][:64], p / 160 * 160}
}

// starts and lasts list the marked positions from first to last, inclusive.
func (l line) starts(first, last int64) []int64 { return marked(l.data[:28], l.base-63, first, last) }
func (l line) lasts(first, last int64) []int64  { return marked(l.data[28:56], l.base, first, last) }

func marked(vector []byte, origin, first, last int64) (positions []int64) {
	for p := first; p <= last; p++ {
		if b := p - origin; vector[b/8]>>(b%8)&1 != 0 {
			positions = append(positions, p)
		}
	}
	return positions
}

// R is the paper's R[x], with LLRc numbered from 0.
func (ix *Index) R(x int64) int64 {
	l := ix.lineOf(x)
	return ix.field("RANK", x/160/16, 0) + number(l.data, 61, 3)&0xfff + int64(len(l.starts(l.base, x))) - 1
}

// L is the paper's L[y], likewise.
func (ix *Index) L(y int64) int64 {
	l := ix.lineOf(y)
	return ix.field("RANK", y/160/16, 1) + number(l.data, 61, 3)>>12 + int64(len(l.lasts(l.base, y-1)))
}

// AllLongest returns the longest repeats that cover x to y, inclusive.
func (ix *Index) AllLongest(x, y int64) (answers []Span) {
	for _, s := range ix.candidates(x, y) {
		if len(answers) == 0 || s.End-s.Start > answers[0].End-answers[0].Start {
			answers = []Span{s}
		} else if s.End-s.Start == answers[0].End-answers[0].Start {
			answers = append(answers, s)
		}
	}
	return answers
}

func (ix *Index) candidates(x, y int64) (spans []Span) {
	if y-x < 64 {
		l := ix.lineOf(x)
		j := (x - l.base) / 32
		p := l.base + 32*j
		k := int(l.data[56+j]) + len(l.starts(p+1, x)) - len(l.lasts(p, y-1))
		starts, lasts := l.starts(x-63, x), l.lasts(y, x+63)
		if k <= len(starts) && k <= len(lasts) {
			for i := range k {
				spans = append(spans, Span{starts[len(starts)-k+i], lasts[i] + 1})
			}
			return spans
		}
	}
	for row := ix.below("LNGL", "LONG", 1, y+1); row < ix.below("LNGR", "LONG", 0, x+1); row++ {
		spans = append(spans, Span{ix.field("LONG", row, 0), ix.field("LONG", row, 1)})
	}
	return spans
}
