package synth

import "strconv"

// chromosomeMbp gives the lengths of the human chromosomes 1 to 22, X and Y.
var chromosomeMbp = []int64{
	248, 242, 198, 190, 182, 171, 159, 145, 138, 134, 135, 133,
	114, 107, 102, 90, 83, 80, 59, 64, 47, 51, 156, 57,
}

// plantedLengths lie around the index's thresholds, and far above them.
var plantedLengths = []int{40, 63, 64, 65, 100, 1000, 4096, 10_000, 70_000, 1_000_000}

// genome is the state that chromosomes share.
type genome struct {
	*fasta
	r       *random
	repeats *library
	monomer []byte   // the ancestor of every centromere
	tiles   []uint64 // the seeds of the ordinary sequence so far

	pending      []byte // a repeat planted once, awaiting its second copy
	pendingAt    Place
	tile, copied []byte
}

// human writes 24 chromosomes, or fewer where they would be shorter than some
// megabases. Each has telomeres, an alpha-satellite array of 3% of its length,
// and a gap of 2%; every fourth also has a simple satellite of 8%.
func human(f *fasta, r *random, size int64) {
	g := &genome{fasta: f, r: r, repeats: newLibrary(r), monomer: r.appendBases(nil, alphaMonomer, atRich)}
	shares := chromosomeMbp[:min(int64(len(chromosomeMbp)), size/25_000_000+2, size)]
	var total int64
	for _, share := range shares {
		total += share
	}
	for i, share := range shares {
		length := max(1, size*share/total)
		size, total = size-length, total-share
		g.record("chr"+strconv.Itoa(i+1), length)
		g.chromosome(i, length)
	}
}

func (g *genome) chromosome(number int, length int64) {
	tip := min(10_000, length/100)
	g.repeat("CCCTAA", tip)
	g.arm(length * 35 / 100)
	g.plantSecond()
	writeSatellite(g.fasta, g.r, higherOrderUnit(g.r, g.monomer), length*3/100)
	g.repeat("N", length*2/100)
	if number%4 == 0 {
		writeSatellite(g.fasta, g.r, simpleUnit(g.r), length*8/100)
	}
	g.arm(g.left * 9 / 10)
	g.plantSecond()
	g.plantFirst(length)
	g.arm(g.left / 2)
	g.plantSecond()
	g.plantFirst(length)
	g.arm(g.left - tip)
	g.repeat(telomere, g.left)
}

// arm writes n bases of tiles. One tile in 16 is a segmental duplication: an
// earlier tile again, on either strand, 0.02% to 10% from it.
func (g *genome) arm(n int64) {
	for n > 0 && g.left > 0 {
		var bases []byte
		switch draw := g.r.below(1600); {
		case draw < 100 && len(g.tiles) > 0:
			back := g.r.skewed(1, len(g.tiles))
			g.tile = g.repeats.appendTile(g.tile[:0], g.tiles[len(g.tiles)-back])
			g.copied = g.r.appendMutated(g.copied[:0], g.tile, g.r.skewed(200, 100_000))
			g.r.flip(g.copied)
			bases = g.copied
		case draw < 108:
			bases = appendTandem(g.copied[:0], []byte("N"), g.r.skewed(100, 50_000))
		default:
			g.tiles = append(g.tiles, g.r.word())
			g.tile = g.repeats.appendTile(g.tile[:0], g.tiles[len(g.tiles)-1])
			bases = g.tile
		}
		bases = bases[:min(n, int64(len(bases)))]
		g.write(bases)
		n -= int64(len(bases))
	}
}

// plantFirst writes a new random sequence, if it is small beside the chromosome.
func (g *genome) plantFirst(chromosomeLength int64) {
	length := plantedLengths[len(g.planted)%len(plantedLengths)]
	length = int(min(int64(length), chromosomeLength/100))
	if g.pending == nil && length >= plantedLengths[0] {
		g.pending = g.r.appendBases(nil, length, even)
		g.pendingAt = g.writePending('A')
	}
}

func (g *genome) plantSecond() {
	if g.pending != nil && int64(len(g.pending)+2) <= g.left {
		g.planted = append(g.planted, Planted{int64(len(g.pending)), [2]Place{g.pendingAt, g.writePending('C')}})
		g.pending = nil
	}
}

// writePending writes the pending repeat between two of flank.
func (g *genome) writePending(flank byte) Place {
	g.write([]byte{flank})
	at := g.next
	g.write(g.pending)
	g.write([]byte{flank})
	return at
}
