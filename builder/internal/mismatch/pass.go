package mismatch

import (
	"context"
	"errors"
	"math/bits"
	"runtime/debug"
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
	workers []*worker
	chains  []*chains // of each worker

	width       int   // the most slices in a pass: a power of two
	done, total int64 // in the units of work
}

// runPasses gives found the candidates of all the slices in the options' share.
func runPasses(ctx context.Context, t *text, found *frontier, o Options, z sizes) error {
	p := &passes{text: t, sizes: z, options: o, arena: newArena(o.Budget, z)}
	defer p.arena.free()
	for range z.threads {
		w := newWorker(ctx, t, found, o.Budget, z)
		defer w.scratch.release()
		p.workers, p.chains = append(p.workers, w), append(p.chains, &w.chains)
	}
	var shapes []shape
	widest := 0
	for apart := 1; apart <= o.Mismatches+1; apart++ {
		s := newShape(o.Mismatches, o.MinLength, apart)
		share := s.share(o.Part, o.Parts)
		shapes, widest, p.total = append(shapes, s), max(widest, share.len()), p.total+work(&s, share)
	}
	// Half of the budget is left to the groups and the candidates.
	if err := p.fit(widest, min(z.maxArena, max(o.Budget.Left()/2/8, z.minArena))); err != nil {
		return err
	}
	for _, s := range shapes {
		if err := p.runShape(ctx, &s, s.share(o.Part, o.Parts)); err != nil {
			return err
		}
	}
	return nil
}

// work estimates the time that some slices take: a unit for grouping them, and
// one for each way in which their groups are solved.
func work(s *shape, slices sliceRange) int64 {
	return int64(slices.len()*(1+s.firsts())) << maxBucketBits
}

// fit picks the widest passes that an arena of at most so many seeds holds. None
// needs more than widest slices.
func (p *passes) fit(widest int, most int64) error {
	var places int64
	for _, segment := range p.text.Segments {
		if segment.Start < p.text.Forward && segment.Len() >= p.options.MinLength {
			places += segment.Len()
		}
	}
	// Slices are not quite equal, and pages not quite full.
	need := func() int64 { return places * int64(min(p.width, widest)) / allSlices * 5 / 4 }
	for p.width = allSlices; p.width > 1 && need() > most; {
		p.width /= 2
	}
	return p.arena.resize(need(), p.sizes)
}

// runShape does the share in passes. A pass may be done again, since a candidate
// that is found twice changes nothing.
func (p *passes) runShape(ctx context.Context, s *shape, share sliceRange) error {
	for from, width := share.from, p.width; from < share.to; {
		slices := sliceRange{from, min(from+width, share.to)}
		err := p.runPass(ctx, s, slices)
		switch _, exceeded := errors.AsType[*mem.ExceededError](err); {
		case err == nil:
			p.done += work(s, slices)
			// A pass that starts at a multiple of its width needs the fewest parities.
			from = slices.to
			width = min(p.width, max(2*width, 1<<bits.TrailingZeros(uint(from))))
		case err == errArenaFull && slices.len() > 1:
			width = 1 << (bits.Len(uint(slices.len()-1)) - 1)
		case err == errArenaFull: // One seed is very common.
			seeds := max(p.count(s, slices), p.arena.capacity()) * 9 / 8
			if err := p.arena.resize(seeds, p.sizes); err != nil {
				return explain(err, seeds)
			}
		case exceeded && p.economize():
			width = min(width, p.width)
		default:
			return explain(err, p.largestBucket())
		}
	}
	return nil
}

// count returns the number of places that have a seed of the slices.
func (p *passes) count(s *shape, slices sliceRange) (n int64) {
	for start := int64(0); start < p.text.Forward; start += 64 * filterWords {
		for _, word := range p.workers[0].filter.find(p.text, s, slices, start) {
			n += int64(bits.OnesCount64(word))
		}
	}
	return n
}

// explain raises the need in a *mem.ExceededError from that of one array to that
// of a group of so many seeds.
func explain(err error, seeds int64) error {
	const perSeed = 192 // bytes, in the arena, as a member and in nested steps
	if exceeded, ok := errors.AsType[*mem.ExceededError](err); ok {
		exceeded.Need += perSeed * seeds
	}
	return err
}

// largestBucket returns the most seeds in a bucket of the last pass.
func (p *passes) largestBucket() (most int64) {
	for bucket := range int64(1) << p.arena.bucketBits {
		most = max(most, int64(countSeeds(p.arena.appendPages(nil, p.chains, bucket))))
	}
	return most
}

// economize frees memory after the budget has run out, at the cost of more
// passes or of fewer threads. It reports false if it cannot.
func (p *passes) economize() bool {
	switch half := p.arena.capacity() / 2; {
	case p.width > 1 && half >= p.sizes.minArena:
		p.width /= 2
		if p.arena.resize(half, p.sizes) != nil {
			return false
		}
	case p.sizes.threads > 1:
		p.sizes.threads /= 2
	default:
		return false
	}
	for _, w := range p.workers {
		w.dropScratch()
	}
	debug.FreeOSMemory()
	return true
}

func (p *passes) runPass(ctx context.Context, s *shape, slices sliceRange) error {
	p.arena.used.Store(0)
	for _, ends := range p.chains {
		clear(ends[:])
	}
	const stretch = 64 * filterWords
	threads := p.sizes.threads
	err := parallel.For(ctx, threads, p.text.Forward, 32*stretch, func(thread int, from, to int64) (err error) {
		for start := from; start < to && err == nil; start += stretch {
			err = p.workers[thread].scatter(p.arena, s, slices, start)
		}
		return err
	})
	if err != nil {
		return err
	}
	buckets := int64(1) << p.arena.bucketBits
	var solved atomic.Int64
	err = parallel.For(ctx, threads, buckets, 1, func(thread int, bucket, _ int64) error {
		w := p.workers[thread]
		w.pages = p.arena.appendPages(w.pages[:0], p.chains, bucket)
		err := w.solveBucket(s, w.pages)
		if err == nil && p.options.Progress != nil {
			p.options.Progress(p.done+work(s, slices)/buckets*solved.Add(1), p.total)
		}
		return err
	})
	for _, w := range p.workers {
		if err == nil {
			err = w.outbox.flush()
		}
	}
	return err
}
