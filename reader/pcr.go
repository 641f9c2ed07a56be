package reader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/lrindex/lrindex/index"
)

// DefaultMaxSize is the size of the longest product, unless [PCROptions] give another.
const DefaultMaxSize = 4000

// An Oligo is a primer or a probe.
type Oligo struct {
	Pattern string // 5′ to 3′ on its own strand, in IUPAC codes as in a [Query]
	Role    Role

	// Pair numbers its pair, from 0 and below the number of oligos. A pair may have
	// any number of oligos in each role, such as alternate primers.
	Pair int
}

// A Role is what an [Oligo] is for.
type Role uint8

// The roles. Any primer binds either strand; its role only orients the products.
const (
	Primer Role = iota // of no known direction
	ForwardPrimer
	ReversePrimer
	Probe
)

// PCROptions say what counts as a product. The zero value asks for exact sites.
type PCROptions struct {
	Mismatches int // the most in each primer, and in a probe
	Anchor     int // bases at each primer's 3′ end that must match exactly

	// The sizes of a product, its primers included. A MaxSize of 0 is DefaultMaxSize.
	MinSize, MaxSize int64

	// Multiplex lets any two primers make a product, whatever their pairs.
	Multiplex bool

	// Circular lets a product cross its record's end and go on at the start. Its
	// End is then past the record's length. No product is longer than its record.
	Circular bool

	// Threads and Progress are as in [LocateOptions].
	Threads  int
	Progress func(done, total int64)

	// OnSite, if not nil, is told of every site of every oligo, in the order of
	// [Index.Locate] and on the caller's goroutine. The sites show why a pair gives
	// no product.
	OnSite func(Site)
}

// A Product is a site of a primer on the forward strand, and a site of a primer on
// the reverse strand that starts at or after its end. There may be breaks between them.
type Product struct {
	// Occurrence spans both sites. It is Reverse if only the right one is of a
	// ForwardPrimer, so its Sequence reads from the forward primer.
	Occurrence

	// Left and Right are as [Index.Locate] gives them. Query is the oligo's place.
	Left, Right Site

	// ProbeMismatches is the fewest in any site that lies between the primers, on either
	// strand, of a probe of either primer's pair. It is -1 if there is no such site.
	ProbeMismatches int
}

// A ProductCount counts the products of one pair, or of a primer from each of two.
type ProductCount struct {
	Pairs    [2]int // the same twice, or the lower first
	Products int64
	Perfect  int64 // those with no mismatch in either primer
}

// PCR yields every product of some primers, also those that overlap and those of
// one primer with itself. They come in order of record, start and end, and then of
// the left and the right primer. There are no insertions or deletions in a site, and
// melting temperatures play no part.
//
// It is one call of [Index.Locate], and has its limits and errors; a [QueryError]
// gives the place of an oligo. The index must be of DNA. Memory grows with the sites
// that lie within MaxSize of each other, but not with the products.
func (ix *Index) PCR(ctx context.Context, oligos []Oligo, o PCROptions) iter.Seq2[Product, error] {
	return func(yield func(Product, error) bool) {
		var merge productMerge
		stopped := errors.New("the caller left the loop")
		err := ix.pairSites(ctx, oligos, o, func(w *siteWindow, runs []productRun) error {
			for merge.start(w, runs); len(merge.heads) > 0; {
				if err := ctx.Err(); err != nil {
					return err
				}
				if !yield(merge.next(), nil) {
					return stopped
				}
			}
			return nil
		})
		if err != nil && err != stopped {
			yield(Product{}, err)
		}
	}
}

// CountProducts counts what [Index.PCR] yields, in a time that grows with the sites
// and not with the products. The counts are those of each pair in turn, found or not.
// With Multiplex, those of each two pairs that have a product follow, in order.
func (ix *Index) CountProducts(ctx context.Context, oligos []Oligo, o PCROptions) ([]ProductCount, error) {
	own, mixed := make([]ProductCount, len(oligos)), map[[2]int]*ProductCount{}
	err := ix.pairSites(ctx, oligos, o, func(_ *siteWindow, runs []productRun) error {
		for _, run := range runs {
			a, b := oligos[run.left.oligo].Pair, oligos[run.rights[0].oligo].Pair
			count := &own[a]
			if pairs := [2]int{min(a, b), max(a, b)}; a != b {
				if count = mixed[pairs]; count == nil {
					count = &ProductCount{Pairs: pairs}
					mixed[pairs] = count
				}
			}
			count.Products += int64(len(run.rights))
			count.Perfect += run.perfect()
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	counts := own[:countPairs(oligos)]
	for i := range counts {
		counts[i].Pairs = [2]int{i, i}
	}
	for _, pairs := range slices.SortedFunc(maps.Keys(mixed), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		counts = append(counts, *mixed[pairs])
	}
	return counts, nil
}

func countPairs(oligos []Oligo) (n int) {
	for _, oligo := range oligos {
		n = max(n, oligo.Pair+1)
	}
	return n
}

// pairSites locates the oligos, and passes to use the products of each start in turn.
func (ix *Index) pairSites(ctx context.Context, oligos []Oligo, o PCROptions, use func(*siteWindow, []productRun) error) error {
	o.MaxSize = cmp.Or(o.MaxSize, DefaultMaxSize)
	if err := ix.checkPCR(oligos, o); err != nil {
		return err
	}
	queries := make([]Query, len(oligos))
	for i, oligo := range oligos {
		if queries[i].Pattern = oligo.Pattern; oligo.Role != Probe {
			queries[i].Anchor = o.Anchor
		}
	}
	w := newSiteWindow(oligos, o)
	w.use = func(runs []productRun) error { return cmp.Or(use(w, runs), ctx.Err()) }
	for site, err := range ix.Locate(ctx, queries, LocateOptions{Mismatches: o.Mismatches, Circular: o.Circular, Threads: o.Threads, Progress: o.Progress}) {
		if err != nil {
			return err
		}
		if o.OnSite != nil {
			o.OnSite(site)
		}
		if err := w.add(site); err != nil {
			return err
		}
	}
	return w.endRecord()
}

// checkPCR checks what Locate does not.
func (ix *Index) checkPCR(oligos []Oligo, o PCROptions) error {
	switch {
	case ix.summary.Alphabet != index.DNA:
		return fmt.Errorf("%w: PCR needs DNA, and the index is of %v", ErrOutOfRange, ix.summary.Alphabet)
	case o.MinSize < 0 || o.MinSize > o.MaxSize:
		return fmt.Errorf("%w: no product has a size from %d to %d", ErrOutOfRange, o.MinSize, o.MaxSize)
	}
	for i, oligo := range oligos {
		switch {
		case oligo.Role > Probe:
			return &QueryError{i, errors.New("its Role is unknown")}
		case oligo.Pair < 0 || oligo.Pair >= len(oligos):
			return &QueryError{i, fmt.Errorf("its Pair is %d, not from 0 to %d", oligo.Pair, len(oligos)-1)}
		}
	}
	return nil
}
