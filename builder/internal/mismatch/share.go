package mismatch

import "math/bits"

// ShareRule is the version of the way in which the work is dealt to parts. It must go
// up with any change to this file, the slices, the hash, the survey, a crowd's jobs or
// minTile, so that parts of two versions are never merged.
const ShareRule = 2

// A share is what one part does of a shape.
type share struct {
	shape  *shape
	survey *survey
	slices sliceRange
	jobs   []crowdJob // of the seeds that are too heavy to go with their slices
}

// deal returns the share of one of so many parts. It lays the slices end to end, each
// as long as its work, cuts that line into equal lengths, and gives each slice to the
// part that has its middle. A seed that is much of one part's work is heavy: it is
// taken out of its slice, and its jobs are laid far apart, since their work is the
// hardest to foresee. The survey is changed to say so, and can be dealt only once.
func (v *survey) deal(s *shape, strands, part, parts int) share {
	n, total := int64(max(parts, 1)), v.workOf(sliceRange{0, allSlices})
	var jobs []crowdJob
	for i := range v.common {
		c := &v.common[i]
		if work := c.work[0] + c.work[1]; n > 1 && work > total/n/2 {
			c.heavy, v.work[c.key.slice()] = true, v.work[c.key.slice()]-work
			jobs = append(jobs, c.jobs(s, strands)...)
		}
	}
	// Runs of one base are in slice 0 of every shape. So that no part gets them all,
	// each shape gives the first length to a different part.
	turn := (int64(part) + int64(s.apart-1)*n/int64(s.blocks-1)) % n
	var laid int64
	lay := func(work int64) (owner int64) {
		laid += work
		high, low := bits.Mul64(uint64(laid-work/2), uint64(n))
		whole, _ := bits.Div64(high, low, uint64(total))
		return min(int64(whole), n-1)
	}
	own := share{shape: s, survey: v}
	for slice := range allSlices {
		owner := lay(v.workOf(sliceRange{slice, slice + 1}))
		own.slices.from += one(owner < turn)
		own.slices.to += one(owner <= turn)
		for _, job := range jobs[slice*len(jobs)/allSlices : (slice+1)*len(jobs)/allSlices] {
			if lay(job.work) == turn {
				own.jobs = append(own.jobs, job)
			}
		}
	}
	return own
}

func (s share) work() int64 {
	work := s.survey.workOf(s.slices)
	for _, job := range s.jobs {
		work += job.work
	}
	return work
}
