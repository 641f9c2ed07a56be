package oracle

import (
	"bytes"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/index"
)

// Text lays out records, which it names r0, r1 and so on. In DNA, every byte
// but A, C, G and T is a break; in protein, X is.
func Text(alphabet index.Alphabet, records ...string) *index.Text {
	t := &index.Text{Alphabet: alphabet, Letters: letters(alphabet, records), Starts: []int64{0}, NameStarts: []int64{0}}
	t.Bits = uint(bits.Len(uint(max(len(t.Letters), 2) - 1)))
	for i, record := range records {
		t.Len += int64(len(record)) + 1
		t.Starts = append(t.Starts, t.Len)
		t.Names = append(t.Names, "r"+strconv.Itoa(i)...)
		t.NameStarts = append(t.NameStarts, int64(len(t.Names)))
	}
	t.Packed, t.Segments = pack(encode(t.Letters, records), t.Bits)
	return t
}

// Corpus returns the corpus of Text(alphabet, records...).
func Corpus(alphabet index.Alphabet, bothStrands bool, records ...string) *corpus.Corpus {
	t := Text(alphabet, records...)
	codes := encode(t.Letters, records)
	if bothStrands {
		for _, code := range slices.Backward(codes) {
			if code != gap {
				code = 3 - code
			}
			codes = append(codes, code)
		}
	}
	c := &corpus.Corpus{Bits: t.Bits, Forward: t.Len, Len: int64(len(codes))}
	c.Packed, c.Segments = pack(codes, t.Bits)
	return c
}

// gap is the code of a break in an unpacked text.
const gap = -1

func letters(alphabet index.Alphabet, records []string) []byte {
	if alphabet == index.DNA {
		return []byte("ACGT")
	}
	all := strings.Join(records, "")
	var found []byte
	for b := range 256 {
		if strings.IndexByte(all, byte(b)) >= 0 && (alphabet == index.Bytes || b != 'X') {
			found = append(found, byte(b))
		}
	}
	return found
}

func encode(letters []byte, records []string) []int16 {
	var codes []int16
	for _, record := range records {
		for _, b := range []byte(record) {
			codes = append(codes, int16(bytes.IndexByte(letters, b)))
		}
		codes = append(codes, gap)
	}
	return codes
}

func pack(codes []int16, width uint) (packed []byte, segments []index.Span) {
	packed = make([]byte, corpus.PackedSize(int64(len(codes)), width))
	for p, code := range codes {
		if code == gap {
			continue
		}
		if p == 0 || codes[p-1] == gap {
			segments = append(segments, index.Span{Start: int64(p)})
		}
		segments[len(segments)-1].End = int64(p) + 1
		for b := range width {
			at := uint(p)*width + b
			packed[at/8] |= byte(code>>(width-1-b)&1) << (7 - at%8)
		}
	}
	return packed, segments
}

func unpack(c *corpus.Corpus) []int16 {
	codes := slices.Repeat([]int16{gap}, int(c.Len))
	for _, s := range c.Segments {
		for p := s.Start; p < s.End; p++ {
			codes[p] = int16(c.Symbol(p))
		}
	}
	return codes
}

// FASTA writes records under the names that Text gives them.
func FASTA(records ...string) string {
	var file strings.Builder
	for i, record := range records {
		file.WriteString(">r" + strconv.Itoa(i) + "\n" + record + "\n")
	}
	return file.String()
}
