package synth

import "math"

// CandidateLength returns the length of the repeats in a Candidates input of
// the given size.
func CandidateLength(size int64) int64 { return int64(math.Sqrt(float64(size))/2) + 1 }

// candidates writes a random record "target" of 3k bases, for k =
// CandidateLength(size), and then each of its substrings of length k once more,
// between breaks. Each is then a useful LLR, so every position in the middle
// third of target has k candidates, the most that repeats of length k allow,
// and all are answers. Random bases fill the rest.
func candidates(f *fasta, r *random, size int64) {
	k := int(CandidateLength(size))
	target := r.appendBases(nil, 3*k, even)
	f.record("target", min(size, int64(len(target))))
	size -= f.left
	f.write(target)
	if size == 0 {
		return
	}
	f.record("copies", size)
	for i := 0; i+k <= len(target); i++ {
		f.write(target[i : i+k])
		f.write([]byte("N"))
	}
	f.fill(r)
}
