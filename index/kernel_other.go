//go:build !amd64 || purego

package index

func longestVector(l *line, x, last uint) (uint64, int) { return longestPortable(l, x, last) }
func leftmost(v *View, record, s Span) Span             { return leftmostPortable(v, record, s) }
func answerVector(b *batch, hits, spans []Span) int     { return answerPortable(b, hits, spans) }

var (
	listMarksAVX2, listMarksAVX512 = listMarksPortable, listMarksPortable
	findRunsAVX2, findRunsAVX512   = findRunsPortable, findRunsPortable
)
