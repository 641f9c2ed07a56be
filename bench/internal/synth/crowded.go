package synth

import "strconv"

// These are ordinary inputs in which one short string has very many copies, which
// is what a sort with mismatches finds hardest.
var (
	// Tails is the ends of transcripts.
	Tails = Kind{"tails", "100 random bases and a poly-A tail with 1% errors, in each record", tails}

	// Viruses is one genome for each 30,000 bases of its size.
	Viruses = Kind{"viruses", "genomes of 30 kb, 0.1% from their ancestor", viruses}

	// Microsatellites is like the genome of a malaria parasite.
	Microsatellites = Kind{"microsatellites", "80% AT, with a microsatellite every 300 bases", microsatellites}
)

func tails(f *fasta, r *random, size int64) {
	var bases []byte
	for i := 1; size > 0; i++ {
		bases = r.appendBases(bases[:0], 100, even)
		for range r.between(20, 200) {
			letter := byte('A')
			if r.below(100) == 0 {
				letter = "CGT"[r.below(3)]
			}
			bases = append(bases, letter)
		}
		f.record("r"+strconv.Itoa(i), min(size, int64(len(bases))))
		size -= f.left
		f.write(bases)
	}
}

// VirusLength is the length of the ancestor of Viruses.
const VirusLength = 30_000

func viruses(f *fasta, r *random, size int64) { descendants(f, r, size, VirusLength) }

func microsatellites(f *fasta, r *random, size int64) {
	const mostlyAT composition = "AAAAAAATTTTTTCGC" // 81% AT
	f.record("microsatellites", size)
	var bases []byte
	for f.left > 0 {
		bases = r.appendBases(bases[:0], r.between(0, 480), mostlyAT)
		unit := r.appendBases(nil, r.skewed(1, 6), mostlyAT)
		bases = r.appendMutated(bases, appendTandem(nil, unit, r.skewed(20, 160)), 20_000)
		r.flip(bases)
		f.write(bases)
	}
}
