// Package baseline holds the query methods that the paper compares, on plain
// arrays: its own, and the two earlier ones that answer only points.
//
// Each is built from the LLRc of one text of fewer than 2^31 positions.
// Positions are 0-based and half-open, and the zero Span means no answer.
package baseline

import (
	"errors"
	"iter"
	"math"

	"github.com/lrindex/lrindex/index"
)

// An LLR is a useful LLR.
type LLR struct{ Start, End int32 }

func (r LLR) length() int32 { return r.End - r.Start }

func (r LLR) span() index.Span { return index.Span{Start: int64(r.Start), End: int64(r.End)} }

// Collect returns the useful LLRs that llrc yields.
func Collect(llrc iter.Seq2[index.Span, error]) ([]LLR, error) {
	var all []LLR
	for s, err := range llrc {
		if err != nil {
			return nil, err
		}
		if s.End > math.MaxInt32 {
			return nil, errors.New("plain arrays hold fewer than 2^31 positions")
		}
		all = append(all, LLR{int32(s.Start), int32(s.End)})
	}
	return all, nil
}
