// Package quorum finds what a target shares with at least Q of many genomes, given
// what it shares with each.
//
// A genome's shared spans are the target's substrings of M or more that occur in
// it and lie inside no longer one that does. Their starts ascend, and so do their
// ends. Its reach at a position is the end of its last span that starts by there.
// A substring occurs in Q genomes if it ends by the Q-th furthest of their reaches
// at its start. That never moves left either, so the spans at which it moves right
// are a list of the same kind: the LLRc of the comparison.
//
// With M = 2 and Q = 2:
//
//	position   0 1 2 3 4 5 6 7 8
//	genome a   [-------)   [---)     [0, 4) [6, 8)
//	genome b     [-------------)     [1, 8)
//	genome c       [-----)           [2, 5)
//	result       [-----)             [1, 4)
//	               [-----)           [2, 5)
//	                       [---)     [6, 8)
//
// At a quorum of 1 or of all, the result for some genomes can stand in for them,
// so their lists are folded into one from time to time. At any other, every list
// is kept to the end. No step takes time for the target's length.
package quorum

import (
	"context"
	"iter"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// All is the quorum of every genome, however many there turn out to be.
const All = -1

// Of returns how many of some genomes a quorum is.
func Of(quorum, genomes int64) int64 {
	if quorum == All {
		return genomes
	}
	return quorum
}

// leastFold is the fewest bytes of new lists that are worth folding. Tests lower it.
var leastFold int64 = 1 << 20

// A Tally collects the shared spans of genomes. Its owner must Free it.
type Tally struct {
	quorum    int64
	minLength int64
	budget    *mem.Budget

	lists  lists
	folded int64 // the size of lists after the last fold
}

// New returns an empty Tally for a quorum from 1 up, or All.
func New(budget *mem.Budget, quorum, minLength int64) *Tally {
	return &Tally{quorum: quorum, minLength: minLength, budget: budget, lists: newLists(budget)}
}

// Free gives the memory back. It may be called again.
func (t *Tally) Free() { t.lists.free() }

// Memory returns what is enough for a Tally, for a target of so many positions of
// which one in four starts a span, unless the quorum makes it keep every list.
func Memory(positions int64) int64 {
	lists := positions + 2*leastFold
	return lists + pack.Slack(lists)
}

// Forecast returns what the lists will take once there are so many genomes, if the
// quorum makes it keep them all and the rest are like those so far.
func (t *Tally) Forecast(genomes int64) int64 {
	if t.folds() {
		return 0
	}
	return t.lists.size() / int64(max(t.lists.count(), 1)) * genomes
}

func (t *Tally) folds() bool { return t.quorum == 1 || t.quorum == All }

// Add takes a genome's shared spans, and returns how many M-mers lie in them.
func (t *Tally) Add(ctx context.Context, spans iter.Seq[index.Span]) (sharedMmers int64, err error) {
	mmers := index.MmerCounter{Length: t.minLength}
	for s := range spans {
		if err := t.lists.data.Add(s); err != nil {
			return 0, err
		}
		mmers.Add(s)
	}
	if err := t.lists.end(); err != nil {
		return 0, err
	}
	// Folding only once the lists have doubled charges its cost to the new ones.
	if t.lists.size()-t.folded >= max(t.folded, leastFold) {
		err = t.fold(ctx)
	}
	return mmers.Count, err
}

// fold replaces the lists by their result, if the quorum allows that.
func (t *Tally) fold(ctx context.Context) error {
	if !t.folds() {
		return nil
	}
	if t.lists.count() > 1 {
		result := newLists(t.budget)
		defer func() { result.free() }()
		if err := t.sweep(ctx, result.data.Add); err != nil {
			return err
		}
		if err := result.end(); err != nil {
			return err
		}
		t.lists, result = result, t.lists
	}
	t.folded = t.lists.size()
	return nil
}

// Finish gives out the spans that a quorum of the genomes share, as useful LLRs
// without copies. It returns how many M-mers lie in them.
func (t *Tally) Finish(ctx context.Context, out *useful.Set) (sharedMmers int64, err error) {
	mmers := index.MmerCounter{Length: t.minLength}
	marker := out.NewOrderedMarker()
	long := make([]index.Repeat, 0, 1024)
	err = t.sweep(ctx, func(s index.Span) (err error) {
		mmers.Add(s)
		if marker.Add(s.Start, s.End); s.Len() >= out.MinListed {
			long = append(long, index.NewRepeat(s.Start, s.Len(), 0, 0))
		}
		if len(long) == cap(long) {
			err, long = out.List(long), long[:0]
		}
		return err
	})
	if err != nil {
		return 0, err
	}
	marker.Flush()
	return mmers.Count, out.List(long)
}
