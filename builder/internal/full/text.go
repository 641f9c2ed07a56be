package full

import (
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
)

// alphabetSize counts the codes of c and the break.
func alphabetSize(c *corpus.Corpus) int { return 1<<c.Bits + 1 }

func wideSymbols(c *corpus.Corpus) bool { return alphabetSize(c) > 256 }

// unpack returns 0 for each break of c and the code plus 1 for each other
// position, and then one more break, so that every match ends.
func unpack[S symbol](j *job, c *corpus.Corpus) (*mem.Array[S], error) {
	text, err := mem.Make[S](j.budget, c.Len+1)
	if err != nil {
		return nil, err
	}
	err = j.spread(int(c.Len), func(_, from, to int) {
		for _, s := range c.SegmentsFrom(int64(from)) {
			if s.Start >= int64(to) {
				break
			}
			start := max(int(s.Start), from)
			unpackSpan(text.Data[start:min(int(s.End), to)], c, start)
		}
	})
	if err != nil {
		text.Free()
		return nil, err
	}
	return text, nil
}

func unpackSpan[S symbol](dst []S, c *corpus.Corpus, start int) {
	width := uint64(c.Bits)
	perWord := int(corpus.WindowBits / width)
	for at := uint64(start) * width; len(dst) > 0; at += uint64(perWord) * width {
		w := corpus.Window(c.Packed, at)
		part := dst[:min(perWord, len(dst))]
		for i := range part {
			part[i] = S(w>>((64-width)%64)) + 1
			w <<= width % 64
		}
		dst = dst[len(part):]
	}
}
