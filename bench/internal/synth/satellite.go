package synth

const (
	telomere     = "TTAGGG"
	alphaMonomer = 171
)

// higherOrderUnit returns 4 to 16 variants of monomer end to end, each about
// 15% from it, like the unit of a centromere's alpha satellite.
func higherOrderUnit(r *random, monomer []byte) []byte {
	var unit []byte
	for range r.between(4, 16) {
		unit = r.appendMutated(unit, monomer, 150_000)
	}
	return unit
}

// simpleUnit returns a few kilobases of diverged CATTC, like the unit of the
// human satellites 2 and 3.
func simpleUnit(r *random) []byte {
	return r.appendMutated(nil, appendTandem(nil, []byte("CATTC"), r.between(1500, 3500)), 120_000)
}

// writeSatellite writes an array of n bases. It grows as real ones do, by
// copying runs of nearby units: mutations are inherited, neighbours are nearly
// identical, some exactly so, and the array drifts along its length.
func writeSatellite(f *fasta, r *random, unit []byte, n int64) {
	const reach = 64 // how many units back a copy may start
	recent := make([][]byte, reach)
	for i := range recent {
		recent[i] = r.appendMutated(nil, unit, 5000)
	}
	for made := 0; n > 0 && f.left > 0; {
		back := r.skewed(1, reach-1)
		for range r.skewed(1, 16) {
			parent, child := recent[(made+reach-back)%reach], &recent[made%reach]
			if r.below(50) == 0 {
				parent = unit // gene conversion, which bounds the drift
			}
			*child = r.appendMutated((*child)[:0], parent, 600)
			bases := (*child)[:min(n, int64(len(*child)))]
			f.write(bases)
			n -= int64(len(bases))
			made++
		}
	}
}
