package synth

// A family is one kind of interspersed repeat.
type family struct {
	weight           int // relative number of insertions
	consensuses      int
	length, shortest int  // an insertion keeps this much or more of the 3' end
	youngest, oldest int  // changes from the consensus, in a million bases
	polyA            bool // whether insertions end in a run of A
}

// With the spacers between insertions, these make about a tenth of a genome
// Alu, a sixth L1 and a sixth older families, as in the human one.
var families = []family{
	{300, 3, 282, 250, 70_000, 160_000, true},      // AluJ and AluS
	{45, 1, 282, 280, 5_000, 70_000, true},         // AluY
	{90, 30, 6000, 100, 80_000, 250_000, true},     // old L1
	{6, 2, 6000, 300, 4_000, 50_000, true},         // young L1
	{330, 400, 1500, 100, 100_000, 300_000, false}, // LTR and DNA elements, MIR and L2
}

// A library holds the consensus sequences of each family.
type library struct {
	consensuses [][][]byte
	draws       []int // each family's number, weight times over
}

func newLibrary(r *random) *library {
	l := &library{consensuses: make([][][]byte, len(families))}
	for i, fam := range families {
		for range fam.consensuses {
			l.consensuses[i] = append(l.consensuses[i], r.appendBases(nil, fam.length, even))
		}
		for range fam.weight {
			l.draws = append(l.draws, i)
		}
	}
	return l
}

// appendTile appends 5 to 200 kb of ordinary sequence, which depends on seed
// alone: unique spacers, interspersed repeats and microsatellites.
func (l *library) appendTile(dst []byte, seed uint64) []byte {
	r := &random{seed}
	for end := len(dst) + r.skewed(5_000, 200_000); len(dst) < end; {
		dst = r.appendBases(dst, r.skewed(0, 2400), atRich)
		if r.below(6) == 0 {
			unit := r.appendBases(nil, r.skewed(1, 6), atRich)
			dst = r.appendMutated(dst, appendTandem(nil, unit, r.skewed(12, 160)), 30_000)
		} else {
			dst = l.appendInsertion(dst, r)
		}
	}
	return dst
}

func (l *library) appendInsertion(dst []byte, r *random) []byte {
	i := l.draws[r.below(len(l.draws))]
	fam, start := families[i], len(dst)
	consensus := l.consensuses[i][r.below(fam.consensuses)]
	kept := r.skewed(fam.shortest, fam.length)
	dst = r.appendMutated(dst, consensus[fam.length-kept:], r.between(fam.youngest, fam.oldest))
	if fam.polyA {
		dst = appendTandem(dst, []byte("A"), r.skewed(5, 45))
	}
	r.flip(dst[start:])
	return dst
}
