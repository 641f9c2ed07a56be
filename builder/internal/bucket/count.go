package bucket

import "github.com/lrindex/lrindex/index"

// counts says how often each short string occurs: ofLength[n][s] is the count
// of the string s of n symbols, for n from 1 to the length of a bucket's prefix.
type counts struct {
	ofLength [][]int64
	buckets  []int64 // the last of ofLength: the size of each bucket
}

// count sizes the buckets, in each stripe and in all.
func (s *sorter) count() error {
	if err := s.everyWorker((*worker).countStripe); err != nil {
		return err
	}
	c := &counts{ofLength: make([][]int64, s.prefix+1)}
	for n := range c.ofLength {
		c.ofLength[n] = make([]int64, 1<<(uint64(n)*s.symbolBits))
	}
	c.buckets = c.ofLength[s.prefix]
	for _, w := range s.workers {
		for bucket, n := range w.inStripe {
			c.buckets[bucket] += n
		}
	}
	// A shorter string is followed by a symbol, or ends a segment.
	for n := int64(s.prefix) - 1; n > 0; n-- {
		table := c.ofLength[n]
		for longer, count := range c.ofLength[n+1] {
			table[longer>>s.symbolBits] += count
		}
		for _, segment := range s.text.Segments {
			if segment.Len() >= n {
				table[s.text.at(segment.End-n)>>(64-uint64(n)*s.symbolBits)]++
			}
		}
	}
	s.counts = c
	return nil
}

func (w *worker) countStripe() {
	const step = 16 << 20 // positions between looks at the context
	w.inStripe = make([]int64, 1<<w.prefixBits)
	for _, segment := range w.text.segmentsIn(w.stripe) {
		end := min(segment.End-int64(w.prefix)+1, w.stripe.End)
		for p := max(segment.Start, w.stripe.Start); p < end && w.proceed(); p += step {
			w.countSpan(index.Span{Start: p, End: min(p+step, end)})
		}
	}
}

func (w *worker) countSpan(s index.Span) {
	counts, packed, b, down := w.inStripe, w.text.Packed, w.symbolBits, -w.prefixBits&63
	bit, end := uint64(s.Start)*b, uint64(s.End)*b
	// One window holds four prefixes: 3*8+maxPrefixBits is within windowBits.
	for ; bit+4*b <= end; bit += 4 * b {
		x := window(packed, bit)
		x1 := x << (b & 63)
		x2 := x1 << (b & 63)
		x3 := x2 << (b & 63)
		counts[x>>down]++
		counts[x1>>down]++
		counts[x2>>down]++
		counts[x3>>down]++
	}
	for ; bit < end; bit += b {
		counts[window(packed, bit)>>down]++
	}
}
