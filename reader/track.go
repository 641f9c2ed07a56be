package reader

import (
	"fmt"
	"iter"
	"sync"

	"github.com/lrindex/lrindex/index"
)

// A TrackKind says what a track's value at a position is.
type TrackKind = index.TrackKind

// The kinds of track. The last three are for reads of length K: Umap's
// multi-read and single-read mappability, and where GenMap and GEM give 1.
const (
	TrackLongest     = index.TrackLongest     // the length of the longest repeat that covers it
	TrackMinUnique   = index.TrackMinUnique   // the length of the shortest unique substring that starts there
	TrackMappability = index.TrackMappability // the number of unique K-mers that cover it, divided by K
	TrackMappable    = index.TrackMappable    // 1 if a unique K-mer covers it
	TrackUniqueKmer  = index.TrackUniqueKmer  // 1 if the K-mer that starts there is unique
)

// A Step gives a track's Value from Start up to, but not including, End.
type Step = index.Step

// TrackOptions choose a track for [Record.TrackWith].
type TrackOptions struct {
	Kind TrackKind

	// K is the read length of [TrackMappability], [TrackMappable] and
	// [TrackUniqueKmer]: at least 1, and on an index with mismatches at least
	// its MinLength. The other kinds ignore it.
	K int64

	// Zeros gives 0 to the positions whose value is zero or undefined, breaks
	// included, instead of leaving them out.
	Zeros bool

	// Window, if positive, asks for the mean over each window of so many
	// positions, with undefined values as 0. Windows are counted from the
	// record's start, and its last one may be shorter. Each is one step, even
	// if its mean is 0 or the same as its neighbour's.
	Window int64
}

var tracks = sync.Pool{New: func() any { return new(index.Track) }}

// Track yields the part of a track that lies inside within, in order, in one
// sweep, in memory that does not grow with the record. Neighbours with equal
// values are merged, and positions whose value is zero or undefined are left
// out. Values do not depend on within: repeats and K-mers may reach outside it.
//
// k is as [TrackOptions.K]. A lean index has every track.
func (r *Record) Track(kind TrackKind, k int64, within Span) iter.Seq2[Step, error] {
	return r.TrackWith(TrackOptions{Kind: kind, K: k}, within)
}

// TrackWith is [Record.Track] with a choice of zeros and of means over windows.
// A window that reaches outside within is clipped, and keeps the mean of the
// whole. Means take time for each window and useful LLR, not for each position.
func (r *Record) TrackWith(o TrackOptions, within Span) iter.Seq2[Step, error] {
	return items(func() cursor[Step] { return r.track(o, within) })
}

func (r *Record) track(o TrackOptions, within Span) cursor[Step] {
	if err := r.checkTrack(o, within); err != nil {
		return cursor[Step]{err: err}
	}
	t := tracks.Get().(*index.Track)
	t.ResetWith(r.span, r.global(within), o.Kind, o.K, o.Window, o.Zeros)
	return cursor[Step]{index: r.index, source: t, pool: &tracks}
}

func (r *Record) checkTrack(o TrackOptions, within Span) error {
	switch o.Kind {
	case TrackLongest, TrackMinUnique:
	case TrackMappability, TrackMappable, TrackUniqueKmer:
		if o.K < 1 {
			return fmt.Errorf("%w: a %v track needs a K of at least 1, not %d", ErrOutOfRange, o.Kind, o.K)
		}
		if least := r.index.summary.MinLength; o.K < least {
			return fmt.Errorf("%w: this index answers for a K of %d or more; for %d, build one with a smaller Options.MinLength",
				ErrOutOfRange, least, o.K)
		}
	default:
		return fmt.Errorf("%w: %v is not a kind of track", ErrOutOfRange, o.Kind)
	}
	if o.Window < 0 {
		return fmt.Errorf("%w: a window cannot have %d positions", ErrOutOfRange, o.Window)
	}
	return r.checkWithin(within)
}
