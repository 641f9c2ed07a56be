package synth

// Strain is one strain of a bacterium. Each seed gives another, 0.5% from an
// ancestor that all of one size share.
var Strain = Kind{"strain", "one of many strains of a bacterium", strain}

func strain(f *fasta, r *random, size int64) {
	ancestor := new(random).appendBases(nil, int(size), even)
	f.record("strain", size)
	f.write(r.appendMutated(nil, ancestor, 5000))
	f.fill(r)
}
