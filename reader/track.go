package reader

import (
	"fmt"
	"iter"
	"sync"

	"github.com/lrindex/lrindex/index"
)

// A TrackKind says what a track's value at a position is.
type TrackKind = index.TrackKind

// The kinds of track. The last two are Umap's multi-read and single-read
// mappability, for reads of length K.
const (
	TrackLongest     = index.TrackLongest     // the length of the longest repeat that covers it
	TrackMinUnique   = index.TrackMinUnique   // the length of the shortest unique substring that starts there
	TrackMappability = index.TrackMappability // the number of unique K-mers that cover it, divided by K
	TrackMappable    = index.TrackMappable    // 1 if a unique K-mer covers it
	TrackUniqueKmer  = index.TrackUniqueKmer  // 1 if the K-mer that starts there is unique
)

// A Step gives a track's Value from Start up to, but not including, End.
type Step = index.Step

var tracks = sync.Pool{New: func() any { return new(index.Track) }}

// Track yields the part of a track that lies inside within, in order, in one
// sweep and constant memory. Neighbours with equal values are merged, and
// positions whose value is zero or undefined are left out. Values do not depend
// on within: repeats and K-mers may reach outside it.
//
// k is the K of [TrackMappability] and [TrackMappable], at least 1. The other
// kinds ignore it. A lean index has every track.
func (r *Record) Track(kind TrackKind, k int64, within Span) iter.Seq2[Step, error] {
	return items(func() cursor[Step] { return r.track(kind, k, within) })
}

func (r *Record) track(kind TrackKind, k int64, within Span) cursor[Step] {
	if err := r.checkTrack(kind, k, within); err != nil {
		return cursor[Step]{err: err}
	}
	t := tracks.Get().(*index.Track)
	t.Reset(r.span, r.global(within), kind, k)
	return cursor[Step]{index: r.index, source: t, pool: &tracks}
}

func (r *Record) checkTrack(kind TrackKind, k int64, within Span) error {
	switch kind {
	case TrackLongest, TrackMinUnique:
	case TrackMappability, TrackMappable, TrackUniqueKmer:
		if k < 1 {
			return fmt.Errorf("%w: a %v track needs a K of at least 1, not %d", ErrOutOfRange, kind, k)
		}
	default:
		return fmt.Errorf("%w: %v is not a kind of track", ErrOutOfRange, kind)
	}
	return r.checkWithin(within)
}
