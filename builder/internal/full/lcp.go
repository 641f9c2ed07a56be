package full

import "github.com/lrindex/lrindex/builder/internal/mem"

// matches holds, for each suffix p, the length of its common prefix with one of
// its neighbours in the suffix array. The end p+length never decreases, so the
// numbers 2p+length ascend, and a vector of 2n bits holds them all.
type matches struct{ bitVector }

// atLeast reports whether the match of suffix p has the given length or more.
func (m *matches) atLeast(p, length int64) bool {
	// The number of suffix p is i or more if at most p numbers are below i.
	i := uint64(2*p + length)
	return i/64 < uint64(len(m.words.Data)) && m.rank(i) <= p
}

// phiWindow returns for how many of n positions Φ is held at a time.
func phiWindow(n int64) int64 { return n/3 + 1 }

// matchNeighbours fills s.before, which is the LCP array in text order, and
// s.after. It is the Φ method (Kärkkäinen, Manzini and Puglisi), where Φ[p] is
// the suffix before p in s.sa. Three scans of s.sa save two thirds of Φ's memory.
func matchNeighbours[S symbol, P Position](j *job, text []S, s *sorted[P]) (err error) {
	sa := s.sa.Data
	n := len(sa)
	if n == 0 {
		return nil
	}
	if s.before.bitVector, err = newBitVector(j.budget, 2*int64(n)); err != nil {
		return err
	}
	if s.after.bitVector, err = newBitVector(j.budget, 2*int64(n)); err != nil {
		return err
	}
	phiRoom, err := mem.Make[P](j.budget, phiWindow(int64(n)))
	if err != nil {
		return err
	}
	defer phiRoom.Free()

	reach := make([]int, j.threads) // where each worker's last match ended
	for start := 0; start < n; start += len(phiRoom.Data) {
		phi := phiRoom.Data[:min(len(phiRoom.Data), n-start)]
		err := j.spread(n, func(_, from, to int) { fillPhi(phi, start, sa, from, to) })
		if err != nil {
			return err
		}
		err = j.spread(len(phi), func(worker, from, to int) {
			reach[worker] = matchPiece(text, phi[from:to], start+from, reach[worker], s)
		})
		if err != nil {
			return err
		}
	}
	last := s.after.writer() // The last suffix has no neighbour after it.
	last.add(2 * uint64(sa[n-1]))
	last.flush()

	phiRoom.Free()
	if _, err := s.before.count(j.budget); err != nil {
		return err
	}
	_, err = s.after.count(j.budget)
	return err
}

// fillPhi sets phi[p-start] for the suffixes p in sa[from:to] that it has room
// for. The first suffix follows the empty one.
func fillPhi[P Position](phi []P, start int, sa []P, from, to int) {
	previous := P(len(sa))
	if from > 0 {
		previous = sa[from-1]
	}
	for _, p := range sa[from:to] {
		if i := int(p) - start; uint(i) < uint(len(phi)) {
			phi[i] = previous
		}
		previous = p
	}
}

// matchPiece matches each suffix start+i with phi[i]. No match ends before that
// of an earlier suffix, reach; the result is the new reach.
func matchPiece[S symbol, P Position](text []S, phi []P, start, reach int, s *sorted[P]) int {
	before, after := s.before.writer(), s.after.writer()
	for i, neighbour := range phi {
		p, q := start+i, int(neighbour)
		reach = max(reach, p)
		for text[reach] == text[reach-p+q] && text[reach] != 0 {
			reach++
		}
		length := uint64(reach - p)
		before.add(2*uint64(p) + length)
		after.add(2*uint64(q) + length)
	}
	before.flush()
	after.flush()
	return reach
}
