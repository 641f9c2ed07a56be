// Package index encodes and queries the paper's index of longest repeats. It
// does no I/O: package builder writes the [Part] values made here, and package
// reader lays a [View] over a mapped file. Most programs want those two.
//
// The paper's words, as used throughout:
//
//   - The LLR at a position is the longest repeat that starts there.
//   - An LLR is useful if it lies inside no other LLR. Every longest repeat
//     that covers an interval is a useful LLR.
//   - LLRc lists the useful LLRs. Their starts ascend, and so do their ends.
//   - L[y] is the first entry of LLRc that reaches y, and R[x] the last that
//     starts by x. Those from L[y] to R[x] are the candidates that cover x to y.
//   - The RMQ, a range maximum query, picks the longest candidate.
//
// Positions here are global: they count through the records laid end to end,
// each followed by one break. format.md specifies every section.
package index
