package mismatch

import "github.com/lrindex/lrindex/index"

func (t *text) Segment(p int64) index.Span { return t.SegmentsIn(index.Span{Start: p, End: p + 1})[0] }
