package mismatch

import "slices"

// A crowd is a group that is too large to hold, as that of poly-A may be. Its seeds
// stay out of the arena. They are read from the text again and again, and solved a
// tile at a time, so that no input needs more memory than a tile does.
//
// Nearly all of a crowd is of one class, whose members need not meet each other.
// So a tile is some of the others, the minority, with a batch of the majority.
//
// The survey lists every seed that may be one. It depends on a pass's memory which are.
type crowd struct {
	key  seedKey
	size int64    // as the survey estimates it
	work [2]int64 // likewise, of solving it for the seed and for its reverse complement

	heavy bool // whether its jobs are dealt to parts one by one
}

// A crowdJob is one of the ways in which a crowd is solved.
type crowdJob struct {
	key      seedKey
	shape    *shape
	mirrored bool // whether it is of the seed's reverse complement
	first    int  // the number of the block that the seed begins at
	work     int64
}

func (c crowd) jobs(s *shape, strands int) (jobs []crowdJob) {
	for strand, work := range c.work[:strands] {
		for first := range s.firsts() {
			jobs = append(jobs, crowdJob{c.key, s, strand == 1, first, work / int64(s.firsts())})
		}
	}
	return jobs
}

// readCrowd calls use with each member of a crowd that has M positions, in the
// same order every time.
func (w *worker) readCrowd(j crowdJob, use func(m member, class uint64) error) error {
	t, s, slice := w.text, j.shape, j.key.slice()
	for start := int64(0); start < t.Forward; start += stretchLen {
		if err := w.solver.poll(stretchLen / 16); err != nil {
			return err
		}
		for batch := range w.batches(s, sliceRange{slice, slice + 1}, start) {
			for i, place := range batch.places {
				if !j.key.hasHash(batch.hashes[i]) || j.mirrored && s.isPalindrome(t, place) {
					continue
				}
				if j.mirrored {
					place = s.mirror(t.Text, place)
				}
				m := t.memberAt(place)
				if class, fits := m.class(t.planes, int64(j.first)*s.block, s.minLength); fits {
					if err := use(m, class); err != nil {
						return err
					}
				}
			}
		}
	}
	return nil
}

// solveCrowd does a job, and tells progress of each piece of its work.
func (w *worker) solveCrowd(j crowdJob, tileSize int, progress func(work int64)) error {
	var counts [classes]int64
	var all, forward int64
	err := w.readCrowd(j, func(m member, class uint64) error {
		counts[class]++
		all, forward = all+1, forward+int64(one(m.place < w.text.Forward))
		return nil
	})
	majority := uint64(1 + slices.Index(counts[1:], slices.Max(counts[1:])))
	minority := all - counts[majority]
	if err != nil || minority == 0 || forward == 0 {
		return err
	}
	size := int(min(int64(tileSize), all+1)) // with room for a batch, even if all stay
	if err := w.makeRoom(size); err != nil {
		return err
	}
	// The minority takes turns, each of which fills at most half of a tile.
	turns := (minority-1)/int64(tileSize/2) + 1
	for turn := range turns {
		t := tile{worker: w, job: j, majority: majority, size: size}
		t.progress = func(members int) { progress(int64(float64(j.work) * float64(members) / float64(turns*all))) }
		if err := t.solve(turn*minority/turns, (turn+1)*minority/turns); err != nil {
			return err
		}
	}
	return nil
}

// A tile is the members of a crowd that are in the solver: some that stay, and
// then a batch of others.
type tile struct {
	*worker
	job          crowdJob
	majority     uint64
	stay, filled int
	size         int
	progress     func(members int) // is told the size of each batch
}

// solve solves the pairs that a range of the minority has: within itself, with the
// rest of the minority after it, and with the majority.
func (t *tile) solve(from, to int64) error {
	members, variants, number := t.solver.members, t.variants, int64(0)
	err := t.readCrowd(t.job, func(m member, class uint64) error {
		if class == t.majority {
			return nil
		}
		if from <= number && number < to {
			members[t.stay], variants[t.stay] = m, newVariant(t.stay, m.place < t.text.Forward, class)
			t.stay++
		}
		number++
		return nil
	})
	if err == nil {
		err = t.solver.solveAll(variants[:t.stay], t.job.shape, t.job.first)
	}
	if err != nil {
		return err
	}
	t.filled, number = t.stay, 0
	err = t.readCrowd(t.job, func(m member, class uint64) error {
		if number += int64(one(class != t.majority)); class != t.majority && number <= to {
			return nil
		}
		members[t.filled] = m
		if t.filled++; t.filled < t.size {
			return nil
		}
		return t.solveBatch()
	})
	if err == nil {
		err = t.solveBatch()
	}
	if err != nil {
		return err
	}
	return t.report(members[:t.stay], variants)
}

// solveBatch pairs the members that stay with the batch, and empties that. Each side
// stands for one class. So a few pairs that are truly of one class are compared too,
// which does no harm: any pair shows a repeat.
func (t *tile) solveBatch() error {
	members, variants := t.solver.members[:t.filled], t.variants[:t.filled]
	for i := range members {
		variants[i] = newVariant(i, members[i].place < t.text.Forward, uint64(1+one(i < t.stay)))
	}
	if err := t.solver.solveAll(variants, t.job.shape, t.job.first); err != nil {
		return err
	}
	t.progress(t.filled - t.stay)
	t.filled = t.stay
	return t.report(members[t.stay:], variants)
}
