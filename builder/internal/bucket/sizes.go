package bucket

import (
	"math"
	"math/bits"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/scatter"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

// sizes are the choices that trade speed and memory. Tests shrink them, so that
// tiny inputs take every path.
type sizes struct {
	threads  int
	prefix   uint  // symbols that choose a bucket
	maxKey   uint  // most bits in an item's key, up to keyBits
	position uint  // bits in an item's position
	scratch  int   // items that a thread sorts in its own memory
	maxArena int64 // items in a pass, if the budget allows
	minArena int64 // fewest items in a pass
	cells    int   // most cells that an oversized group is split into at once
	kernels  tier.Tier
}

const (
	// bucketItems is the size of bucket aimed at: with its scratch copy, and
	// room for skew, it stays in the L2 cache.
	bucketItems = 16 << 10

	// leanPrefixBits keeps a thread's table of counts near the L2 cache. Only a
	// text with a few common symbols among many asks for more, and it leaves
	// most of a table unused, so it gets maxPrefixBits if memory is ample.
	leanPrefixBits = 18
	maxPrefixBits  = scatter.MaxPrefixBits

	// keyBits is the longest key that three radix digits cover, with its end. The
	// screen relies on a key's being in the top half of its item.
	keyBits = 32

	// usualPasses sets the arena at a byte for each position. Fewer passes save
	// no more in scanning than the larger arena costs in page faults.
	usualPasses = 8

	// minStripe is the fewest positions worth a thread.
	minStripe = 64 << 10
)

// plan chooses the sizes for a sort whose tables may take so many bytes.
func plan(c *corpus.Corpus, threads int, spare int64) sizes {
	// A larger text has larger buckets as well as more: a pass that fills over
	// a few thousand at once loses more than small ones would gain.
	buckets := max(float64(c.Len)/bucketItems, 1)
	buckets = min(buckets, math.Sqrt(buckets*4096))
	alphabet := effectiveAlphabet(c)
	prefix := math.Round(math.Log2(buckets) / math.Log2(alphabet))
	z := sizes{
		threads:  int(min(int64(threads), c.Len/minStripe+1)),
		prefix:   min(max(uint(prefix), 1), maxPrefixBits/c.Bits),
		maxKey:   keyBits,
		position: uint(bits.Len64(uint64(c.Len))),
		scratch:  int(min(c.Len, max(128<<10, c.Len>>14))),
		maxArena: min(max(c.Len/usualPasses, min(2*c.Len+1024, 1<<20)), max(c.Len/32, 128<<20)),
		minArena: max(c.Len/128, min(2*c.Len+1024, 1<<19)),
		cells:    1 << 13,
		kernels:  tier.Best,
	}
	if z.fixedMemory(c) > min(spare, c.Len) {
		z.prefix = min(z.prefix, leanPrefixBits/c.Bits)
	}
	// Where the prefix is too short for small buckets, each would bring scratch of
	// its own, which doubles the passes. Scratch that fits most of them saves that.
	roomy := z
	typical := float64(c.Len) / math.Pow(alphabet, float64(z.prefix))
	roomy.scratch = max(z.scratch, int(min(2*typical, float64(z.maxArena/8)/float64(z.threads))))
	if roomy.fixedMemory(c) <= spare {
		return roomy
	}
	return z
}

// effectiveAlphabet estimates how many equally common symbols would tell
// suffixes apart as well as the text's do. ShareRule depends on it.
func effectiveAlphabet(c *corpus.Corpus) float64 {
	const segments, each = 64, 256
	var counts [256]float64
	var total, squares float64
	for i := range segments {
		segment := c.Segments[int64(i)*int64(len(c.Segments))/segments]
		from := segment.Start + segment.Len()*int64(i)/segments
		for p := from; p < min(from+each, segment.End); p++ {
			counts[c.Symbol(p)]++
			total++
		}
	}
	for _, n := range counts {
		squares += n * n
	}
	return max(total*total/squares, 2)
}

// MinMemory returns the least budget that Sort starts with, beside the corpus
// and the set. The set's list of repeats grows out of the same budget.
func MinMemory(c *corpus.Corpus, threads int) int64 {
	if len(c.Segments) == 0 {
		return 0
	}
	return plan(c, threads, 0).minMemory(c)
}

func (z sizes) minMemory(c *corpus.Corpus) int64 { return z.fixedMemory(c) + 8*z.minArena }

// fixedMemory bounds what a sort keeps on the Go heap.
func (z sizes) fixedMemory(c *corpus.Corpus) int64 {
	const buffers = 512 << 10 // a worker's batches and stack; cells reuse what counting took
	table := int64(8) << (z.prefix * c.Bits)
	thread := scatter.StripeMemory(z.prefix*c.Bits) + 8*int64(z.scratch) + buffers + useful.MarkerSize(c.Forward, z.threads)
	return int64(z.threads)*thread + 3*table + corpus.TextMemory(c)
}
