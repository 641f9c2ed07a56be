package mismatch

import (
	"cmp"
	"context"
	"errors"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
)

// passes is the state that lasts from one pass to the next.
type passes struct {
	text    *text
	sizes   sizes
	options Options
	arena   *arena
	team    *team
	workers []*worker
	chains  []*chains // of each worker

	places      int64 // that may have a seed
	width       int   // the most slices in a pass: a power of two
	done, total int64 // in the survey's units of work
}

// A pass is some of a share, and the resources that it may use.
type pass struct {
	share
	threads, tileSize int
}

// runPasses gives found the candidates of all the slices in the options' share.
func runPasses(ctx context.Context, t *text, found *frontier, o Options, z sizes) error {
	p := &passes{text: t, sizes: z, options: o, arena: newArena(o.Budget, z), team: newTeam(z.threads, o.Budget)}
	for range z.threads {
		w := newWorker(ctx, t, found, o.Budget, z)
		p.workers, p.chains = append(p.workers, w), append(p.chains, &w.chains)
	}
	defer p.arena.Free()
	defer p.releaseScratch()
	err := p.run(ctx)
	if exceeded, ok := errors.AsType[*mem.ExceededError](err); ok {
		// That is the need of one array. Give a figure that lasts to the end.
		exceeded.Need += z.groupMemory(o.Mismatches) + found.growth(float64(p.done)/float64(max(p.total, 1)))
	}
	return err
}

func (p *passes) run(ctx context.Context) error {
	o, z := p.options, p.sizes
	shares := make([]share, o.Mismatches+1)
	err := parallel.For(ctx, z.threads, int64(len(shares)), 1, func(thread int, i, _ int64) error {
		s := newShape(o.Mismatches, o.MinLength, int(i)+1)
		survey, err := p.workers[thread].survey(&s, int64(z.minTile))
		if err == nil {
			shares[i] = survey.deal(&s, p.text.strands(), o.Part, o.Parts)
		}
		return err
	})
	if err != nil {
		return err
	}
	p.releaseScratch()
	widest := 0
	for _, share := range shares {
		widest, p.total = max(widest, share.slices.len()), p.total+share.work()
	}
	// Half of the budget is left to the groups and the candidates.
	if err := p.fit(widest, min(z.maxArena, max(o.Budget.Left()/2/8, z.minArena))); err != nil {
		return err
	}
	for _, share := range shares {
		if err := p.runShare(ctx, share); err != nil {
			return err
		}
	}
	return nil
}

// fit picks the widest passes that an arena of at most so many seeds holds. None
// needs more than widest slices.
func (p *passes) fit(widest int, most int64) error {
	for _, segment := range p.text.Segments {
		if segment.Start < p.text.Forward && segment.Len() >= p.options.MinLength {
			p.places += segment.Len()
		}
	}
	for p.width = 1 << (bits.Len(uint(widest|1)) - 1); p.width > 1 && p.seedsInPass() > most; {
		p.width /= 2
	}
	return p.arena.resize(p.seedsInPass(), p.sizes)
}

// seedsInPass allows for slices that are not quite equal, and pages not quite full.
func (p *passes) seedsInPass() int64 { return p.places * int64(p.width) / allSlices * 5 / 4 }

// runShare does the slices of a share in passes. A pass may be done again, since a
// candidate that is found twice changes nothing.
func (p *passes) runShare(ctx context.Context, rest share) error {
	threads, tileSize := p.sizes.threads, p.sizes.tileSize(p.options.Mismatches)
	next := pass{rest, threads, tileSize}
	for width := p.width; rest.slices.len() > 0 || len(rest.jobs) > 0; {
		next.slices = rest.slices.head(min(width, p.width))
		err := p.runPass(ctx, next)
		if err == errArenaFull && next.slices.len() == 1 { // It has many large groups.
			if err = p.arena.resize(2*p.arena.capacity(), p.sizes); err == nil {
				continue
			}
		}
		switch _, exceeded := errors.AsType[*mem.ExceededError](err); {
		case err == nil:
			p.done += next.work()
			rest.slices.from, rest.jobs = next.slices.to, nil
			next, width = pass{rest, threads, tileSize}, p.width
			p.report(0)
		case err == errArenaFull:
			width = next.slices.len() / 2
		case !exceeded || !p.economize(&next):
			return err
		}
	}
	return nil
}

// economize frees memory after the budget has run out in a pass, at the cost of
// more passes, or else of fewer threads or smaller tiles in this one. It reports
// false if it cannot.
func (p *passes) economize(next *pass) bool {
	p.releaseScratch()
	switch {
	case p.width > 1 && p.seedsInPass()/2 >= p.sizes.minArena:
		p.width /= 2
	case next.threads > 1:
		next.threads /= 2
	case next.tileSize/2 >= p.sizes.minTile:
		next.tileSize /= 2
	default:
		return false
	}
	return p.arena.resize(p.seedsInPass(), p.sizes) == nil
}

func (p *passes) releaseScratch() {
	for _, w := range p.workers {
		w.scratch.release()
	}
	p.team.release()
}

// report tells of the progress, given the work done in the pass under way.
func (p *passes) report(work int64) {
	if p.options.Progress != nil {
		p.options.Progress(p.done+work, p.total)
	}
}

func (p *passes) runPass(ctx context.Context, next pass) error {
	p.arena.empty(p.chains)
	crowds := next.survey.crowds(next.slices, next.tileSize)
	err := parallel.For(ctx, next.threads, p.text.Forward, 32*stretchLen, func(thread int, from, to int64) (err error) {
		for start := from; start < to && next.slices.len() > 0 && err == nil; start += stretchLen {
			err = p.workers[thread].scatter(p.arena, next.shape, next.slices, crowds, start)
		}
		return err
	})
	if err == nil {
		err = p.solve(ctx, next, crowds)
	}
	for _, w := range p.workers {
		if err == nil {
			err = w.outbox.flush()
		}
	}
	return err
}

// solve solves the crowds, the buckets, and the groups that those put off. The largest
// come first, since their first steps cannot be handed over.
func (p *passes) solve(ctx context.Context, next pass, crowds []crowd) error {
	var done atomic.Int64
	progress := func(work int64) { p.report(done.Add(work)) }
	s, jobs, bucketsWork := next.shape, slices.Clone(next.jobs), next.survey.workOf(next.slices)
	for _, c := range crowds {
		if !c.heavy {
			jobs, bucketsWork = append(jobs, c.jobs(s, p.text.strands())...), bucketsWork-c.work[0]-c.work[1]
		}
	}
	sizes := p.arena.bucketSizes()
	order, pages := make([]int, len(sizes)), 0
	for bucket, size := range sizes {
		order[bucket], pages = bucket, pages+size
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })

	seedsDone := func(n int) {
		progress(int64(float64(bucketsWork) * float64(n) / float64(int64(max(pages, 1))<<p.arena.pageBits)))
	}
	workers := p.workers[:next.threads]
	err := p.team.run(ctx, workers, len(jobs)+len(order), func(w *worker, job int) error {
		if job < len(jobs) {
			return w.solveCrowd(jobs[job], next.tileSize, progress)
		}
		w.pages = p.arena.appendPages(w.pages[:0], p.chains, int64(order[job-len(jobs)]))
		n, err := w.solveBucket(p.arena, s, w.pages)
		seedsDone(n)
		return err
	})
	later := p.arena.groupsPutOff()
	if err != nil || len(later) == 0 {
		return err
	}
	each := len(later)/(16*len(workers)) + 1 // neighbours for one thread
	return p.team.run(ctx, workers, (len(later)+each-1)/each, func(w *worker, job int) error {
		solved := 0
		for _, group := range later[job*each : min((job+1)*each, len(later))] {
			n, err := w.solvePutOff(p.arena, s, group)
			if solved += n; err != nil {
				return err
			}
		}
		seedsDone(solved)
		return nil
	})
}
