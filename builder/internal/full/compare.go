package full

import (
	"context"
	"io"
	"iter"
	"math/bits"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/window"
	"github.com/lrindex/lrindex/index"
)

// leastWindow keeps a small target from being sorted again for every few letters
// of a background. Tests lower it.
var leastWindow int64 = 1 << 18

// CompareOptions say what Compare finds, and with what resources.
type CompareOptions struct {
	Letters   []byte // of the target's codes; any other letter matches nothing
	MinLength int64  // at least 1
	Threads   int
	Budget    *mem.Budget
}

// Compare finds what the target shares with each of some genomes. next gives the
// letters of one after another, and then io.EOF. found is called for each, in
// order, with its shared spans: the substrings of the target's forward strand, of
// MinLength or more, that occur in it exactly and lie inside no longer one that
// does. If the target has both strands, so have the genomes.
//
// The genomes are cut into windows of about the target's length, and each window
// is sorted together with the target. That takes linear time in all, and a genome
// then takes time for the positions of the target that it matches.
func Compare(ctx context.Context, target *corpus.Corpus, next func() (io.Reader, error), found func(iter.Seq[index.Span]) error, o CompareOptions) error {
	cut := windowOptions(target, o)
	if err := o.Budget.Reserve(cut.Memory()); err != nil {
		return err
	}
	defer o.Budget.Release(cut.Memory())
	c := &comparison{CompareOptions: o, job: newJob(ctx, target, o.Budget, o.Threads, nil), target: target, found: found}
	for code, letter := range o.Letters {
		c.symbols[letter] = uint16(code) + 1
	}
	pool := &mem.Pool{Budget: o.Budget}
	defer pool.Free()
	c.letters, c.shared = mem.Take[byte](pool, cut.Size), newSharedSpans(pool, target.Forward)
	if pool.Err != nil {
		return pool.Err
	}

	cutter, buffer := window.NewCutter(c, cut), make([]byte, 32<<10)
	for {
		genome, err := next()
		if err == io.EOF {
			return cutter.Close()
		} else if err != nil {
			return err
		}
		if _, err := io.CopyBuffer(cutterWriter{cutter}, genome, buffer); err != nil {
			return err
		}
		if err := cutter.EndGenome(); err != nil {
			return err
		}
	}
}

// A cutterWriter gives a Cutter breaks too, as letters that the target lacks.
type cutterWriter struct{ cutter *window.Cutter }

func (w cutterWriter) Write(letters []byte) (int, error) {
	return len(letters), w.cutter.Write(letters)
}

// windowOptions makes a window as long as the target, or down to an eighth of that
// if memory is short. At most half of it overlaps the window before.
func windowOptions(target *corpus.Corpus, o CompareOptions) window.Options {
	longest := int64(1)
	for _, s := range target.Segments {
		longest = max(longest, s.Len())
	}
	size := max(target.Len, leastWindow)
	for size > target.Len/4 && compareMemory(target, size) > o.Budget.Left()/8*7 {
		size /= 2
	}
	return window.Options{Size: max(size, 2*longest), Longest: longest, MinLength: o.MinLength}
}

// CompareMemory returns what is enough for Compare, on a target with the Bits and
// lengths of shape.
func CompareMemory(shape *corpus.Corpus) int64 {
	return compareMemory(shape, max(2*shape.Forward, leastWindow))
}

func compareMemory(target *corpus.Corpus, windowSize int64) int64 {
	both := &corpus.Corpus{Bits: target.Bits, Len: target.Len + windowSize + 1}
	matching := positionSize(both)*(2*both.Len+neighbourColumns*windowSize) + both.Len
	return max(Memory(both), matching) + windowSize + window.Options{Size: windowSize}.Memory() + 9*target.Forward + roundings
}

// A comparison is the state of one Compare, and the Store of its windows.
type comparison struct {
	CompareOptions
	job     *job
	target  *corpus.Corpus
	symbols [256]uint16 // of each letter, as unpack numbers them
	letters *mem.Array[byte]
	shared  *sharedSpans // of the genome at hand
	found   func(iter.Seq[index.Span]) error
}

func (c *comparison) Put(at int64, letters []byte) { copy(c.letters.Data[at:], letters) }

func (c *comparison) Full(w *window.Window) error {
	match := matchWindow[int64]
	if c.windowStart()+w.Len <= narrowLimit {
		match = matchWindow[int32]
	}
	err := match(c, w)
	copy(c.letters.Data, c.letters.Data[w.Carry:w.Len])
	return err
}

// windowStart is where a window is put in the text that is sorted: after the
// target, and a break.
func (c *comparison) windowStart() int64 { return c.target.Len + 1 }

// sortWindow sorts the suffixes of the target and the window.
func sortWindow[S symbol, P Position](c *comparison, w *window.Window, s *sorted[P]) error {
	text, err := unpack[S](c.job, c.target)
	if err != nil {
		return err
	}
	defer text.Free()
	if err := text.Resize(c.windowStart() + w.Len + 1); err != nil {
		return err
	}
	symbols := text.Data[c.windowStart():]
	for _, segment := range w.Segments {
		for i := segment.Start; i < segment.End; i++ {
			symbols[i] = S(c.symbols[c.letters.Data[i]])
		}
	}
	return sortText(c.job, text.Data, alphabetSize(c.target), s)
}

// sharedSpans collects the matches of one genome, which come in any order, and
// gives them back in time for their number and not for the target's length.
type sharedSpans struct {
	ends   *mem.Array[int64]  // of the longest match from each position, or 0
	starts *mem.Array[uint64] // a bit for each position that has one
	words  *mem.Array[int64]  // the first used are the words of starts that have a bit
	used   int
}

func newSharedSpans(pool *mem.Pool, positions int64) *sharedSpans {
	words := positions/64 + 1
	return &sharedSpans{ends: mem.Take[int64](pool, positions), starts: mem.Take[uint64](pool, words), words: mem.Take[int64](pool, words)}
}

func (s *sharedSpans) add(start, end int64) {
	word := &s.starts.Data[start/64]
	if *word == 0 {
		s.words.Data[s.used] = start / 64
		s.used++
	}
	*word |= 1 << (start % 64)
	s.ends.Data[start] = max(s.ends.Data[start], end)
}

// drain yields, in order, the matches that lie inside no other, and forgets all.
func (s *sharedSpans) drain(yield func(index.Span) bool) {
	words := s.words.Data[:s.used]
	slices.Sort(words)
	reach, wanted := int64(0), true
	for _, w := range words {
		for word := s.starts.Data[w]; word != 0; word &= word - 1 {
			start := 64*w + int64(bits.TrailingZeros64(word))
			if end := s.ends.Data[start]; end > reach && wanted {
				reach, wanted = end, yield(index.Span{Start: start, End: end})
			}
			s.ends.Data[start] = 0
		}
		s.starts.Data[w] = 0
	}
	s.used = 0
}
