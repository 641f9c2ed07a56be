package full

import "github.com/lrindex/lrindex/builder/internal/useful"

// listed is the useful LLRs whose copies are wanted. The k-th start pairs with
// the k-th end.
type listed struct{ starts, ends bitVector }

func (l *listed) free() {
	l.starts.free()
	l.ends.free()
}

// markUseful is the paper's Algorithm 3 on the first n positions: an LLR is as
// long as the longer match of its suffix, and useful if it ends after the last.
func (s *sorted[P]) markUseful(j *job, n int64, out *useful.Set, l *listed) (err error) {
	if l.starts, err = newBitVector(j.budget, int64(len(s.sa.Data))); err != nil {
		return err
	}
	if l.ends, err = newBitVector(j.budget, n); err != nil {
		return err
	}
	return j.spread(int(n), func(_, from, to int) { s.markPiece(int64(from), int64(to), out, l) })
}

func (s *sorted[P]) markPiece(from, to int64, out *useful.Set, l *listed) {
	before, after := s.before.seek(max(from-1, 0)), s.after.seek(max(from-1, 0))
	var reach int64 // the end of the LLR before
	if from > 0 {
		reach = max(before.next(), after.next()) - (from - 1)
	}
	starts, ends, marker := l.starts.writer(), l.ends.writer(), out.NewOrderedMarker()
	defer marker.Flush()
	for p := from; p < to; p++ {
		end := max(before.next(), after.next()) - p
		if end > max(reach, p) {
			marker.Add(p, end)
			if end-p >= out.MinListed {
				starts.add(uint64(p))
				ends.add(uint64(end))
			}
		}
		reach = end
	}
	starts.flush()
	ends.flush()
}
