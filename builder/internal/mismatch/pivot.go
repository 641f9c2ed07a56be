package mismatch

import (
	"math/bits"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/tier"
)

// A pivot is the string that a step compares every variant with. It is one
// window that most members are close to or, where most agree for much longer,
// a stretch of one of them.
type pivot struct {
	width  int64
	window window // if width is sheetWidth
	from   int64  // where it is in the text, if width is more
}

// pivotStep splits g, and solves every part but the variants that get through
// the whole pivot. It returns those, in the place of g's.
func (s *solver) pivotStep(g group) (rest group, err error) {
	room := 1
	for _, v := range g.variants {
		room += g.mismatches - costOf(v) + 1
	}
	if err := resize(s.scratch, &s.made, room); err != nil {
		return group{}, err
	}
	p := s.choosePivot(g)
	var made []variant
	if p.width == sheetWidth {
		made, err = s.varyByWindow(g, p.window)
	} else {
		made, err = s.varyByText(g, p)
	}
	if err != nil {
		return group{}, err
	}
	made, through := s.settle(g, made, p.width)

	sorted, err := s.push(len(made))
	defer s.pop()
	if err != nil {
		return group{}, err
	}
	s.radix.Sort(sorted, made, letterShift, levelShift+uint(bits.Len64(uint64(p.width-1))))
	for len(sorted) > 0 && err == nil {
		n := countAlike(sorted, levelShift)
		err = s.solveLevel(group{sorted[:n], g.column + levelOf(sorted[0]), g.mismatches})
		sorted = sorted[n:]
	}
	return group{through, g.column + p.width, g.mismatches}, err
}

// countAlike returns how many variants agree with the first from a bit up.
func countAlike(sorted []variant, bit uint) int {
	n := 1
	for n < len(sorted) && (sorted[n]^sorted[0])>>(bit&63) == 0 {
		n++
	}
	return n
}

// solveLevel solves variants that all differ from the pivot in g's column, and
// are in order of their letters there.
func (s *solver) solveLevel(g group) error {
	variants := g.variants
	if letterOf(variants[0]) == letterOf(variants[len(variants)-1]) {
		return s.solveOrHandOver(group{variants, g.column + 1, g.mismatches})
	}
	// So few will be compared in all pairs, which need no help with the column.
	// At level 0 that would be the step's own column again, and might never end.
	if int64(len(variants)) <= min(s.sizes.pairsEach, int64(s.sizes.sheet)) && levelOf(variants[0]) > 0 {
		return s.solveOrHandOver(g)
	}
	if g.mismatches > 0 {
		// Different letters are a mismatch, which all pairs pay for at once.
		mixed, err := s.push(len(variants))
		if err == nil {
			copy(mixed, variants)
			err = s.solveOrHandOver(group{mixed, g.column + 1, g.mismatches - 1})
		}
		if s.pop(); err != nil {
			return err
		}
	}
	for len(variants) > 0 {
		n := countAlike(variants, letterShift)
		if err := s.solveOrHandOver(group{variants[:n], g.column + 1, g.mismatches}); err != nil {
			return err
		}
		variants = variants[n:]
	}
	return nil
}

// sampleSize is how many variants choose the pivot. Four bits count them.
const sampleSize = 15

func (s *solver) choosePivot(g group) pivot {
	var starts, rooms [sampleSize]int64
	var windows [sampleSize]window
	var high, low counter
	for i := range sampleSize {
		m := &s.members[memberOf(g.variants[int64(2*i+1)*int64(len(g.variants))/(2*sampleSize)])]
		starts[i] = m.place - s.seedColumn + g.column
		rooms[i], windows[i] = m.end-starts[i], s.text.planes.at(starts[i])
		high.add(windows[i].high)
		low.add(windows[i].low)
	}
	best := pivot{width: sheetWidth, window: window{high.majority(), low.majority()}}

	// A member is a pivot for as far as most of the sample agrees with it. Past
	// a mutation of its own, nearly all variants would fall into one part.
	const alikeForLong, mostTried = 11, 3
	alike := make([]int, 0, sampleSize)
	for i, w := range windows {
		if w == best.window {
			alike = append(alike, i)
		}
	}
	for tried := 0; len(alike) >= alikeForLong && tried < mostTried; tried++ {
		i := alike[(2*tried+1)*len(alike)/(2*mostTried)]
		var agreed [sampleSize]int64
		for j := range agreed {
			agreed[j] = s.text.match(starts[i], starts[j], min(rooms[i], rooms[j], maxLevel))
		}
		slices.Sort(agreed[:])
		if width := agreed[sampleSize/2]; width > best.width {
			best.width, best.from = width, starts[i]
		}
	}
	return best
}

// A counter counts up to 15 in each of 64 columns. Word i holds bit i of each.
type counter [4]uint64

func (c *counter) add(ones uint64) {
	for i := range c {
		c[i], ones = c[i]^ones, c[i]&ones
	}
}

// majority returns the columns that have counted 8 or more.
func (c *counter) majority() uint64 { return c[3] }

// varyByWindow returns the variants that those of g have against a window.
func (s *solver) varyByWindow(g group, pivot window) ([]variant, error) {
	// Loading a sheet at a time lets the cache misses overlap.
	n := 0
	for variants := range slices.Chunk(g.variants, maxSheet/4) {
		s.load(variants, g.column)
		n += s.sheet.vary(s.made[n:], variants, pivot, g.mismatches)
		if err := s.poll(len(variants)); err != nil {
			return nil, err
		}
	}
	return s.made[:n], nil
}

// vary writes the variants of those in the sheet to made, which has room for
// one more, and returns their number. It has no branch that depends on them.
func (s *sheet) vary(made, variants []variant, pivot window, mismatches int) (n int) {
	if s.kernels >= tier.AVX2 {
		return varyBMI(s, made, variants, pivot, mismatches)
	}
	for i, v := range variants {
		w := window{s.high[i], s.low[i]}
		end := s.room[i]>>1 + 1 // the column of a break, or the window's end
		differ := w.differences(pivot)&(end-1) | end
		left := mismatches - costOf(v)
		for paid := range mismatches + 1 {
			level := int64(bits.TrailingZeros64(differ))
			atEnd := end >> (level & 63) & 1
			letter := w.base(level) | atEnd*noLetter
			made[n] = filed(v, level, letter)
			n += one(differ != 0) & one(paid <= left)
			differ, v = differ&(differ-1), withOneMoreCost(v)
		}
	}
	return n
}

// varyByText is varyByWindow for a stretch of the text.
func (s *solver) varyByText(g group, p pivot) ([]variant, error) {
	made := s.made[:0]
	for _, v := range g.variants {
		m := &s.members[memberOf(v)]
		start := m.place - s.seedColumn + g.column
		limit := min(m.end-start, p.width)
		for level := int64(0); ; level, v = level+1, withOneMoreCost(v) {
			if level += s.text.match(start+level, p.from+level, limit-level); level == limit {
				made = append(made, filed(v, level, noLetter))
				break
			}
			made = append(made, filed(v, level, s.text.planes.base(start+level)))
			if costOf(v) == g.mismatches {
				break
			}
		}
		if err := s.poll(1 + int(levelOf(made[len(made)-1])/64)); err != nil {
			return nil, err
		}
	}
	return made, nil
}

// settle gives each member the reach that the levels of the variants show. Of
// those that may have a partner at their own level, it returns the ones that
// differ from the pivot there, and the ones that got through, in g's place.
func (s *solver) settle(g group, made []variant, width int64) (differing, through []variant) {
	// The two deepest of each kind, since a variant after a break may pair with
	// its own class, but not with its own member.
	var deepest, second [kindMask + 1]variant
	var present, twice kindSet
	for _, v := range made {
		kind := v & kindMask
		deepest[kind], second[kind] = max(deepest[kind], v), max(second[kind], min(deepest[kind], v))
		present, twice = present|1<<kind, twice|present&(1<<kind)
	}
	// partnerLevel returns the deepest level of a partner of v, or -1.
	partnerLevel := func(v variant) int64 {
		level := int64(-1)
		for rest := pairings[0][g.mismatches][v&kindMask] & present; rest != 0; rest &= rest - 1 {
			switch kind := rest.first(); {
			case kind%classes != breakClass || v&kindMask%classes != breakClass || memberOf(deepest[kind]) != memberOf(v):
				level = max(level, levelOf(deepest[kind]))
			case twice>>kind&1 != 0:
				level = max(level, levelOf(second[kind]))
			}
		}
		return level
	}
	var ofKind [kindMask + 1]int64
	for rest := present; rest != 0; rest &= rest - 1 {
		ofKind[rest.first()] = partnerLevel(variant(rest.first()))
	}

	n, through := 0, g.variants[:0]
	const ahead = 64
	for i, v := range made {
		if i%ahead == 0 {
			s.prefetchMembers(made[min(i+ahead, len(made)):min(i+2*ahead, len(made))])
		}
		level, partner := levelOf(v), ofKind[v&kindMask]
		if breakKinds.has(v) {
			partner = partnerLevel(v)
		}
		m := &s.members[memberOf(v)]
		// The mask makes it 0 for a variant with no partner.
		m.reach = max(m.reach, (g.column+min(level, partner))&^(partner>>63))
		if level == width && partner == width {
			through = append(through, v)
		}
		made[n] = v
		n += one(level <= partner) & one(level < width) & one(letterOf(v) < noLetter)
	}
	return made[:n], through
}

// breakKinds is the kinds of the break's class.
const breakKinds kindSet = (1<<kinds - 1) / (1<<classes - 1) << breakClass
