//go:build !amd64 || purego

package index

func longestVector(l *line, x, last uint) (uint64, int) { return longestPortable(l, x, last) }
func leftmost(v *View, record, s Span) Span             { return leftmostPortable(v, record, s) }
func answerVector(b *batch, hits, spans []Span) int     { return answerPortable(b, hits, spans) }

func listMarksVector(dst *offsets, data []byte, offset int) int {
	return listMarksPortable(dst, data, offset)
}

func findRunsVector(m *slidingMax, starts, lasts []int16) int {
	return findRunsPortable(m, starts, lasts)
}
