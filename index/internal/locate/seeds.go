package locate

import (
	"context"
	"math/bits"
	"slices"
)

// A seedTable finds the candidates of some probes that have one layout.
type seedTable struct {
	seedLayout
	rest     uint64 // of the text's fields
	codeBits int64
	allowed  int    // the mismatches of a site
	spread   spread // of the words that are looked up
	heads    []head
	owners   []owner // of each head
	tables   []shapeTable

	// The least and greatest distance from a probe's start to its core.
	nearest, furthest int64
}

// A head is one word of a probe, from its core on. Comparing that disposes of
// nearly all the places where a seed matched by chance.
type head struct {
	want uint64
	care uint64 // the top bit of each field that is a plain letter of the probe
}

// An owner says whose a head is.
type owner struct {
	probe uint32
	core  int16 // where in the probe it starts
	whole bool  // comparing the head settles whether the probe has a site
}

// A shapeTable is a hash table of the seeds of one shape, behind a Bloom filter
// that is small enough to stay in the cache.
type shapeTable struct {
	seedSieve
	bucketShift uint32   // a hash shifted by this is a bucket
	firsts      []uint32 // each bucket's first seed, and then their number
	seeds       []seed
}

// A seed is the number of a head, above its distance from the head's start.
type seed uint32

const (
	distanceBits = 7
	longestCore  = 1 << distanceBits
)

// A hashedSeed is a seed on its way into a table.
type hashedSeed struct {
	hash uint32
	seed seed
}

// newSeedTable returns the table of the probes with some numbers, each of which
// has room for the core. It returns nil if ctx ends.
func newSeedTable(ctx context.Context, s *Search, l seedLayout, numbers []uint32) *seedTable {
	t := &seedTable{seedLayout: l, allowed: s.mismatches, rest: s.fields.rest, codeBits: s.text.Bits, nearest: reach}
	step := uint64(l.stride * t.codeBits)
	if l.gate != nil {
		step = 64 // the words that pass a gate are copied side by side
	}
	t.spread = newSpread(step)
	t.heads, t.owners = make([]head, len(numbers)), make([]owner, len(numbers))
	for i, number := range numbers {
		if ended(ctx, i) {
			return nil
		}
		p := &s.probes[number]
		core := l.coreStart(p, l.core(), &s.text)
		t.heads[i] = head{p.word(core), p.plainFields(core, &s.fields)}
		t.owners[i] = owner{number, int16(core), core == 0 && p.fitsHead(&s.fields)}
		t.nearest, t.furthest = min(t.nearest, core), max(t.furthest, core)
	}
	seeds := make([]hashedSeed, 0, len(numbers)*(l.mismatches+1)*int(l.stride)) // enough for plain probes
	for _, shape := range l.shapes(t.codeBits) {
		table := shapeTable{seedSieve: newSeedSieve(shape.mask)}
		seeds = seeds[:0]
		for i, h := range t.owners {
			if ended(ctx, i) {
				return nil
			}
			for _, distance := range shape.distances {
				seeds = table.appendForms(seeds, &s.probes[h.probe], int64(h.core)+distance, seed(i)<<distanceBits|seed(distance), len(s.text.Letters))
			}
		}
		table.fill(ctx, seeds)
		t.tables = append(t.tables, table)
	}
	return t
}

// fitsHead reports whether a head can hold all that decides the sites of p.
func (p *probe) fitsHead(f *fields) bool {
	partial := func(d degenerate) bool { return d.set != anySymbol }
	return p.length <= f.count && p.fixed == ends{} && !slices.ContainsFunc(p.degenerate, partial)
}

// plainFields returns the top bits of the fields of the word at a position that
// hold plain letters of p.
func (p *probe) plainFields(at int64, f *fields) uint64 {
	care := f.tops & firstBits((p.length-at)*p.bits)
	for _, d := range p.degenerate {
		if d.at >= at+f.count {
			break
		}
		if d.at >= at {
			care &^= 1 << (63 - (d.at-at)*p.bits)
		}
	}
	return care
}

// appendForms appends a seed once for each way to spell the shape at a position
// of p.
func (t *shapeTable) appendForms(seeds []hashedSeed, p *probe, at int64, s seed, letters int) []hashedSeed {
	var store [mostForms]uint64
	forms := append(store[:0], p.word(at))
	for _, d := range p.degenerate {
		shift := 64 - (d.at-at+1)*p.bits
		if shift < int64(t.drop) {
			break
		}
		if d.at < at || t.mask>>shift&1 == 0 {
			continue
		}
		n := len(forms)
		for code := range letters {
			for i := 0; i < n && d.set.has(byte(code)); i++ {
				forms = append(forms, forms[i]&^((1<<p.bits-1)<<shift)|uint64(code)<<shift)
			}
		}
		forms = slices.Delete(forms, 0, n)
	}
	for _, word := range forms {
		seeds = append(seeds, hashedSeed{t.hash(word), s})
	}
	return seeds
}

// fill puts the seeds into the filter and, by a counting sort, into buckets.
func (t *shapeTable) fill(ctx context.Context, seeds []hashedSeed) {
	logSize := uint32(bits.Len(uint(len(seeds))))
	t.allocate(logSize)
	t.bucketShift = 32 - (logSize + 1)
	t.firsts, t.seeds = make([]uint32, 2<<logSize+1), make([]seed, len(seeds)+seedsAtOnce)
	for i, s := range seeds {
		if ended(ctx, i) {
			return
		}
		t.insert(s.hash)
		t.firsts[s.hash>>t.bucketShift]++
	}
	for i := 1; i < len(t.firsts); i++ {
		t.firsts[i] += t.firsts[i-1]
	}
	for i, s := range seeds {
		if ended(ctx, i) {
			return
		}
		first := &t.firsts[s.hash>>t.bucketShift]
		*first--
		t.seeds[*first] = s.seed
	}
}
