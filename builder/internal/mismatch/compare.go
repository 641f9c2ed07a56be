package mismatch

// The files named compare*.go find what a target shares with other genomes, its
// backgrounds. They use the terms of the package comment, and these.
//
// A shared span is a substring of the target, at least M long, that occurs in a
// background with at most E mismatches and lies inside no longer such one. Here E
// may be 0. Partners are one suffix of the target and one of the background, and
// as in the sorter only those of different classes are compared.
//
// Both strands of the target are compared with the forward strand of a background,
// and a span that is found on the reverse strand is mirrored.
//
// A table is the seeds of one shape in one piece of the target. It is divided by
// their hashes into slots, most of which have a few. A seed is frequent if its slot
// has many, and otherwise rare.
//
// Only the pairs of places at a stride need be looked up, which makes the tables
// smaller and the lookups fewer. The blocks are then cut from M-stride+1 columns, and
// begin at whichever of the first columns puts them at such places: their shift.
//
// A load is a stretch of the backgrounds, as package window cuts it. The planes
// hold the target and then two loads: one is searched while the other is read.
//
// A crew is the threads that search one genome: all of them for a large genome,
// and one for each of many small ones.
//
//   - compare_stream.go reads the backgrounds into the planes.
//   - compare_seeds.go hashes the seeds of any stretch of the planes, and
//     compare_list.go deals them to buckets.
//   - compare_table.go gives the target's seeds their slots and a filter, which
//     drops nearly all seeds of an unrelated background.
//   - compare_scan.go looks up a background's seeds in order. It follows each
//     pair with a rare seed at once, and only marks the frequent seeds.
//   - compare_group.go gives the places of a frequent seed, on both sides, to
//     the solver. So repeats on both sides do not cost the product of their copies.
//     compare_tile.go does so for a group that is too large to hold.
//   - compare_crew.go does both for a genome, and collects the candidates in a
//     frontier, from which compare_spans.go takes the shared spans.
//   - compare_sizes.go divides the memory. If the tables do not all fit, they are
//     made one at a time, again for each load, and loads are as long as will fit.

import (
	"context"
	"io"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/spans"
	cut "github.com/lrindex/lrindex/builder/internal/window"
	"github.com/lrindex/lrindex/index"
)

// Compare finds the spans that the forward strand of target, which is DNA, shares
// with each of some backgrounds: on either strand, if the corpus has both. It has no
// parts. E may be 0, and M is then at least 1. The options' Progress is told how many
// letters have been searched, and how many have been read so far.
//
// next returns the letters of each background in turn, and then io.EOF. They are
// A, C, G and T, and N for a break. found is given the shared spans of each,
// ascending, which are valid during the call. It is called in the backgrounds'
// order, on another goroutine, and possibly long after they were read.
func Compare(ctx context.Context, target *corpus.Corpus, next func() (io.Reader, error), found func(shared iter.Seq[index.Span]) error, o Options) error {
	return compareWith(ctx, target, next, found, o, planComparison(target, o, o.Budget.Left()))
}

// A comparison is the state that lasts from one load to the next.
type comparison struct {
	text       *text
	targetRuns runs
	options    Options
	sizes      compareSizes
	found      func(iter.Seq[index.Span]) error

	// Either all the tables are filled, or only the one that is current.
	tables  []*table
	current *table

	all  *crew
	each []*crew // of one thread

	// large is held while a group is solved that outgrows a thread's memory.
	large sync.Mutex

	letters    *atomic.Int64 // that have been read
	unfinished *spanList     // of the genome that the last load ended in, or nil
}

func compareWith(ctx context.Context, target *corpus.Corpus, next func() (io.Reader, error), found func(iter.Seq[index.Span]) error, o Options, z compareSizes) error {
	if z.load.Longest < o.MinLength {
		return shareNothing(ctx, next, found)
	}
	if err := o.Budget.Check(z.leastMemory(target)); err != nil {
		return err
	}
	heap := z.heapMemory(target)
	if err := o.Budget.Reserve(heap); err != nil {
		return err
	}
	defer o.Budget.Release(heap)

	words, err := mem.Make[uint64](o.Budget, z.planeWords(target))
	if err != nil {
		return err
	}
	defer words.Free()
	t := &text{Text: corpus.NewText(target), planes: words.Data, kernels: z.kernels}
	group, groupCtx := parallel.WithContext(ctx)
	loads := make(chan load)
	in := newStream(groupCtx, t, z.load, loads)
	c := &comparison{text: t, options: o, sizes: z, found: found, letters: &in.letters}
	defer c.free()

	group.Go(func() error {
		err := c.prepare(groupCtx, target)
		for err == nil {
			l, more := <-loads
			if !more {
				break
			}
			err = c.searchLoad(groupCtx, l)
		}
		return err
	})
	group.Go(func() error {
		defer close(loads)
		return in.readAll(next)
	})
	return group.Wait()
}

// shareNothing is Compare for a target that has no M bases in a row.
func shareNothing(ctx context.Context, next func() (io.Reader, error), found func(iter.Seq[index.Span]) error) error {
	return eachBackground(ctx, next, func([]byte) error { return nil }, func() error {
		return found(slices.Values[[]index.Span](nil))
	})
}

// prepare does the work that depends on the target alone.
func (c *comparison) prepare(ctx context.Context, target *corpus.Corpus) (err error) {
	t, z := c.text, &c.sizes
	if err := t.planes.fill(ctx, target, z.threads); err != nil {
		return err
	}
	if c.targetRuns, err = findRuns(ctx, t, z.leastPeriod, z.threads); err != nil {
		return err
	}
	if err := c.makeCrews(ctx); err != nil {
		return err
	}
	for apart := 1; apart <= c.options.Mismatches+1; apart++ {
		for start := int64(0); start < t.Forward; start += z.piece {
			c.tables = append(c.tables, c.newTable(apart, index.Span{Start: start, End: min(start+z.piece, t.Forward)}))
		}
	}
	c.current = c.tables[0]
	return c.current.fill(ctx, c.all.searchers)
}

func (c *comparison) free() {
	for _, t := range c.tables {
		t.free()
	}
	c.all.free()
	for _, one := range c.each {
		one.free()
	}
	c.unfinished.free()
}

// searchLoad searches a load, and reports the genomes that end in it.
func (c *comparison) searchLoad(ctx context.Context, l load) error {
	if err := c.addRuns(ctx, l); err != nil {
		return err
	}
	// The spans of a batch of genomes are held until all are done. So it is short,
	// unless each batch would make the tables again.
	batch := len(l.Genomes)
	if c.sizes.resident {
		batch = 32 * c.sizes.threads
	}
	// Tables that will be used only once are not worth the memory.
	if c.sizes.resident && (!l.Last || len(l.Genomes) > batch) && c.current != nil {
		for _, t := range c.tables[1:] {
			if err := t.fill(ctx, c.all.searchers); err != nil {
				return err
			}
		}
		c.current = nil
	}
	for genomes := range slices.Chunk(l.Genomes, batch) {
		if err := c.searchBatch(ctx, l, genomes); err != nil {
			return err
		}
	}
	c.progress(l, len(c.tables))
	return nil
}

// progress tells that a load has been searched with so many tables.
func (c *comparison) progress(l load, tables int) {
	if c.options.Progress != nil {
		c.options.Progress(l.letters.Start+l.letters.Len()*int64(tables)/int64(len(c.tables)), c.letters.Load())
	}
}

// addRuns gives the text the tandem runs of the target and of a load.
func (c *comparison) addRuns(ctx context.Context, l load) error {
	t := c.text
	alone := &text{Text: &corpus.Text{Corpus: corpus.Corpus{Len: l.Len}}, planes: t.planes[l.start/64*2:], kernels: t.kernels}
	scales, err := findRuns(ctx, alone, c.sizes.leastPeriod, c.sizes.threads)
	// A run in the load is of use only beside one in the target, at that scale.
	t.runs = slices.Clone(c.targetRuns)
	for i := range min(len(scales), len(t.runs)) {
		all := &t.runs[i].spans
		*all = slices.Clip(*all)
		for _, s := range scales[i].spans {
			*all = append(*all, index.Span{Start: l.start + s.Start, End: l.start + s.End})
		}
	}
	return err
}

// searchBatch searches some genomes of a load, and reports those that end.
func (c *comparison) searchBatch(ctx context.Context, l load, genomes []cut.Genome) error {
	lists := make([]*spanList, len(genomes))
	defer func() {
		for _, list := range lists {
			list.free()
		}
	}()
	var large, small []job
	for i, g := range genomes {
		if lists[i], c.unfinished = c.unfinished, nil; lists[i] == nil {
			lists[i] = newSpanList(c.options.Budget)
		}
		switch j := l.job(g, c.options.MinLength, lists[i]); {
		case j.span.Len() <= 0:
		case c.sizes.forOneThread(j.span.Len(), l.Len):
			small = append(small, j)
		default:
			large = append(large, j)
		}
	}
	if err := c.runJobs(ctx, l, large, small); err != nil {
		return err
	}
	for i, g := range genomes {
		if !g.Ends {
			c.unfinished, lists[i] = lists[i], nil
		} else if err := c.report(ctx, lists[i]); err != nil {
			return err
		}
	}
	return nil
}

// runJobs does some jobs with all the tables at once if they are filled, and
// otherwise with each in turn.
func (c *comparison) runJobs(ctx context.Context, l load, large, small []job) error {
	if len(large)+len(small) == 0 {
		return nil
	}
	if c.current == nil {
		return c.runWith(ctx, c.tables, large, small)
	}
	for i, t := range c.tables {
		c.progress(l, i)
		if t != c.current {
			t.tableMemory, c.current.tableMemory, c.current = c.current.tableMemory, t.tableMemory, t
			if err := t.fill(ctx, c.all.searchers); err != nil {
				return err
			}
		}
		if err := c.runWith(ctx, c.tables[i:i+1], large, small); err != nil {
			return err
		}
	}
	return nil
}

// runWith gives each large job to all threads, and then each small job to one.
func (c *comparison) runWith(ctx context.Context, tables []*table, large, small []job) error {
	for _, j := range large {
		if err := c.all.search(ctx, tables, j); err != nil {
			return err
		}
	}
	return parallel.For(ctx, c.sizes.threads, int64(len(small)), 1, func(thread int, i, _ int64) error {
		if err := c.each[thread].search(ctx, tables, small[i]); err != nil {
			return err
		}
		return c.each[thread].handOver(ctx)
	})
}

func (c *comparison) report(ctx context.Context, list *spanList) error {
	err := ctx.Err()
	if err == nil && c.all.list == list {
		err = c.all.handOver(ctx)
	}
	if err != nil {
		return err
	}
	defer list.free()
	return c.found(spans.All(list.Items))
}
