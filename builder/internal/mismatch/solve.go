package mismatch

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/radix"
)

// A solver finds how far each member of a group reaches.
type solver struct {
	ctx     context.Context
	text    *text
	scratch *scratch
	radix   *radix.Sorter
	sizes   sizes
	team    *team // or nil, if no group is to be handed over

	members    []member
	shape      *shape
	first      int     // the number of the block that the seed begins at
	seedColumn int64   // where that block starts in each member's suffix
	owed       []int64 // the first column of each block that is owed a mismatch

	sheet   *sheet
	made    []variant    // by the step under way
	nested  []*[]variant // the variants of each step that has not returned
	nesting int
	work    int // since the last look at the context
}

func newSolver(ctx context.Context, t *text, account *scratch, sorter *radix.Sorter, z sizes) *solver {
	return &solver{ctx: ctx, text: t, scratch: account, radix: sorter, sizes: z, sheet: newSheet(z)}
}

// A group, at any depth, is variants of distinct members. Any two have as many
// mismatches before column as their costs add up to, or fewer, besides those
// that all pairs have paid for. The field mismatches is what those leave of E.
type group struct {
	variants   []variant
	column     int64
	mismatches int
}

// solveAll solves the members for the seed whose first block has the given number.
func (s *solver) solveAll(variants []variant, shape *shape, first int) error {
	s.begin(shape, first)
	return s.solveOrHandOver(group{variants, 0, shape.blocks - 2})
}

func (s *solver) begin(shape *shape, first int) {
	s.shape, s.first, s.seedColumn, s.owed = shape, first, int64(first)*shape.block, s.owed[:0]
	for block := range first + shape.apart {
		if block != first {
			s.owed = append(s.owed, int64(block)*shape.block)
		}
	}
}

// solve raises the reach of the members to what their pairs in g show. It
// overwrites the variants.
func (s *solver) solve(g group) error {
	for len(g.variants) > s.sizes.few {
		err := s.poll(len(g.variants))
		var c kindCounts
		if err != nil || !c.take(g.variants, s.pairing(g)) {
			return err
		}
		g.variants = c.keep(g.variants)
		n := len(g.variants)
		if n > s.sizes.sheet && c.minority(n) <= s.sizes.sheet/8 {
			return s.solveInBatches(g, &c)
		}
		if n <= s.sizes.sheet && c.pairs <= s.sizes.pairsEach*int64(n) {
			if solved, err := s.comparePairs(g, &c); solved || err != nil {
				return err
			}
		}
		if g, err = s.pivotStep(g); err != nil {
			return err
		}
	}
	return s.followPairs(g)
}

// poll counts work, in variants or windows, and now and then looks for a reason to
// stop. Every loop that a large group or a long repeat can prolong must call it.
func (s *solver) poll(work int) error {
	if s.work += work; s.work < s.sizes.pollEvery {
		return nil
	}
	s.work = 0
	return s.team.stopped(s.ctx)
}

// pairing returns which kinds are worth comparing in g: those that have paid for
// the owed blocks behind them, and can pay for those ahead.
func (s *solver) pairing(g group) *pairing {
	// What all pairs have paid together counts towards the blocks behind.
	least, most := g.mismatches-(s.shape.blocks-2), g.mismatches
	for _, block := range s.owed {
		least += one(block+s.shape.block <= g.column)
		most -= one(block >= g.column)
	}
	if most < 0 {
		return new(pairing)
	}
	return &pairings[max(least, 0)][most]
}

// followPairs solves a few variants with no preparation.
func (s *solver) followPairs(g group) error {
	allowed := &pairings[0][g.mismatches]
	for i, a := range g.variants {
		for _, b := range g.variants[:i] {
			if !allowed[a&kindMask].has(b) || (a|b)&forwardBit == 0 {
				continue
			}
			if err := s.follow(memberOf(a), memberOf(b), g.column, g.mismatches-costOf(a)-costOf(b)); err != nil {
				return err
			}
		}
	}
	return nil
}

// follow compares two members from a column on, with so many mismatches left.
func (s *solver) follow(i, j int, column int64, mismatches int) error {
	a, b := &s.members[i], &s.members[j]
	p, q := a.place-s.seedColumn+column, b.place-s.seedColumn+column
	n := s.text.extend(p, q, min(a.end-p, b.end-q), mismatches)
	a.reach, b.reach = max(a.reach, column+n), max(b.reach, column+n)
	return s.poll(1 + int(n/64))
}

// solveInBatches solves a large group that is nearly all of one class, as a
// tandem run is: each batch of that class, together with all the rest.
func (s *solver) solveInBatches(g group, c *kindCounts) error {
	variants, minority := g.variants, 0
	for i, v := range variants {
		if !c.inMajority(v) {
			variants[i], variants[minority] = variants[minority], v
			minority++
		}
	}
	batch, err := s.push(s.sizes.sheet)
	defer s.pop()
	for rest := variants[minority:]; len(rest) > 0 && err == nil; {
		n := copy(batch[copy(batch, variants[:minority]):], rest)
		rest, g.variants = rest[n:], batch[:minority+n]
		err = s.solveOrHandOver(g)
	}
	return err
}

// push returns room for n variants, which lasts until the matching pop.
func (s *solver) push(n int) ([]variant, error) {
	if s.nesting++; s.nesting > len(s.nested) {
		s.nested = append(s.nested, new([]variant))
	}
	room := s.nested[s.nesting-1]
	err := resize(s.scratch, room, n)
	return *room, err
}

func (s *solver) pop() { s.nesting-- }
