// Package full is the paper's linear-time sorter: the whole suffix array, the
// common prefixes of neighbours in it, and from those the useful LLRs.
//
// It sorts a break as a symbol below all others, and ends common prefixes at
// the first break. A suffix's longest match is then still with a neighbour.
//
// A suffix's match is its common prefix with a neighbour in the suffix array.
// The steps are:
//
//   - text.go unpacks the corpus to a symbol for each position.
//   - sais.go builds the suffix array, with lms.go and induce.go.
//   - lcp.go finds each suffix's two matches, and keeps them in bit vectors.
//   - llr.go marks the useful LLRs: an LLR is the longer of the two.
//   - copies.go finds the occurrences of those that must be listed.
//
// arrays.go takes the first three steps, and gives the paper's rank and LCP arrays.
// compare.go takes them on a target and other genomes, and neighbours.go then finds
// what those share.
package full

import (
	"context"
	"math"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

// Position is the type of a suffix array's entries.
type Position interface{ int32 | int64 }

// A symbol is a letter of the corpus, or of a text that SA-IS has reduced.
type symbol interface{ uint8 | uint16 | Position }

// narrowLimit is the longest corpus with 32-bit positions. Tests lower it.
var narrowLimit int64 = math.MaxInt32 - 1

// grain is how many steps a loop takes between looks at its context. Tests
// lower it, to a multiple of 64.
var grain int64 = 1 << 16

// Narrow reports whether the positions of c fit an int32.
func Narrow(c *corpus.Corpus) bool { return c.Len <= narrowLimit }

// Memory returns the most that Sort takes from its budget, given that at most
// one position in 16 starts a listed LLR. If more do, and they do not fit, Sort's
// error says how much would be enough.
func Memory(c *corpus.Corpus) int64 {
	n, letter := c.Len, int64(1)
	if wideSymbols(c) {
		letter = 2
	}
	// SA-IS needs a bucket for each distinct LMS substring. Those that take
	// just two positions are no more than the strings of three symbols.
	k := int64(alphabetSize(c))
	scratch := max(min(n/2, n/3+k*k*k), phiWindow(n))
	const twoVectors = 2 * 2 // bits for each position
	return letter*n + positionSize(c)*(n+scratch) + twoVectors*n/8 + roundings
}

// roundings covers the arrays' odd last words.
const roundings = 4096

func positionSize(c *corpus.Corpus) int64 {
	if Narrow(c) {
		return 4
	}
	return 8
}

// Sort gives out the useful LLRs of c, in O(n) time. progress may be nil; it
// is not called concurrently.
func Sort(ctx context.Context, c *corpus.Corpus, out *useful.Set, budget *mem.Budget, threads int, progress func(done, total int64)) error {
	if err := budget.Check(Memory(c)); err != nil {
		return err
	}
	j := newJob(ctx, c, budget, threads, progress)
	if Narrow(c) {
		return findUseful[int32](j, c, out)
	}
	return findUseful[int64](j, c, out)
}

func findUseful[P Position](j *job, c *corpus.Corpus, out *useful.Set) error {
	s, listed := new(sorted[P]), new(listed)
	defer s.free()
	defer listed.free()
	if err := s.fill(j, c); err != nil {
		return err
	}
	if err := s.markUseful(j, c.Forward, out, listed); err != nil {
		return err
	}
	if err := s.listCopies(j, listed, out); err != nil {
		return err
	}
	j.advance(j.total)
	return nil
}

// sorted is a suffix array, and what each suffix has in common with its two
// neighbours there.
type sorted[P Position] struct {
	sa            *mem.Array[P]
	before, after matches
}

func (s *sorted[P]) free() {
	s.sa.Free()
	s.before.free()
	s.after.free()
}

// fill sorts c. Even after an error, s must be freed.
func (s *sorted[P]) fill(j *job, c *corpus.Corpus) error {
	if wideSymbols(c) {
		return sortSymbols[uint16](j, c, s)
	}
	return sortSymbols[uint8](j, c, s)
}

func sortSymbols[S symbol, P Position](j *job, c *corpus.Corpus, s *sorted[P]) error {
	text, err := unpack[S](j, c)
	if err != nil {
		return err
	}
	defer text.Free()
	return sortText(j, text.Data, alphabetSize(c), s)
}

// sortText fills s for a text of symbols below k, less the break that ends it.
func sortText[S symbol, P Position](j *job, text []S, k int, s *sorted[P]) (err error) {
	n := len(text) - 1
	if s.sa, err = mem.Make[P](j.budget, int64(n)); err != nil {
		return err
	}
	if err := sais(j, text[:n], k, s.sa.Data, nil); err != nil {
		return err
	}
	return matchNeighbours(j, text, s)
}
