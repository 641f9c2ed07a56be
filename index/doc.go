// Package index encodes and queries the index of longest repeats in Xu's "On
// Stabbing Queries for Generalized Longest Repeat". It does no I/O.
//
// Programs build an index with package builder and query it with package reader.
// Of the names here they need only those that these two mention: [Alphabet],
// [Span], [Summary], [Background], [Run], [Step], [TrackKind], and the limits [MaxPositions],
// [MaxNameLength] and [MinCopyLength]. The rest is plumbing: builder writes the
// [Part] values made here, and reader lays a [View] over a file.
//
// # Terms
//
// The text is the records laid end to end, each followed by one break, which
// matches nothing. Positions here count through the whole text. A segment is a
// maximal span without a break. The other words are the paper's:
//
//   - The LLR at a position is the longest repeat that starts there.
//   - An LLR is useful if it lies inside no other LLR. Every longest repeat
//     that covers an interval is a useful LLR.
//   - LLRc lists the useful LLRs. Their starts ascend, and so do their ends.
//   - L[y] is the first entry of LLRc that reaches y, and R[x] the last that
//     starts by x. Those from L[y] to R[x] are the candidates that cover x to y.
//   - The RMQ, a range maximum query, picks the longest candidate.
//
// All of this holds for repeats with mismatches too, and for what a text shares
// with other genomes; see [Summary].
//
// # The paper, and where to find it
//
//	Definition 1  the longest repeat (LR)    View.Longest
//	Definition 2  the LLR                    builder/internal/full
//	Definition 3  useful LLRs                Useful
//	Definition 4  LLRc                       linePart stores it; Scan, View.UsefulAt
//	Definition 5  an LLR's weight            byLength
//	Definition 6  S(x, y), the candidates    line.window, longTable.candidates
//	Algorithm 1   one LR, with no index      builder/scan, walk.go: Longest
//	Algorithm 2   all LRs, with no index     builder/scan, walk.go: AllLongest
//	Algorithm 3   computing LLRc             builder/internal/full: markUseful
//	Algorithm 4   LRs by 2d dominance max    builder/scan: dmq
//	Algorithm 5   computing L and R          countMarks, line.putCounts; View.L, View.R
//	Algorithm 6   LRs by RMQ                 buildRMQ, and its three procedures:
//	                QueryOneRMQ              View.Longest
//	                QueryAllRMQ              View.AllLongest
//	                FindAllRMQ               rmq.nextTie
//
// Algorithms 5 and 6 are the paper's main result: constant time for each answer,
// from an index of linear size. Its arrays take several words a position, so
// they are stored here in two smaller forms.
//
// The first is two bit vectors, which mark where the useful LLRs start and end.
// They are cut into lines that each fill one cache line (line.go). L and R are
// counts of marks (lr.go). A query's window is the marks within 63 positions of
// its start, and the RMQ over a window needs no table (window.go).
//
// A window may not see both ends of a long LLR, one of [MinLongLength] or more.
// The second form is a table of only those (long.go), with its own L and R
// (directory.go) and RMQ (rmq.go). A long LLR outweighs all others, so a query
// is answered either from its window or from that table (longest.go).
//
// The same structures give the shortest unique substrings (unique.go,
// minlength.go), and the answers for all intervals in order (sweep.go).
// format.md specifies every section.
//
// # Assembly
//
// The inner loops have kernels for AVX2 and for AVX-512, chosen when the program
// starts (kernel.go). Each has a portable twin in Go that gives the same results.
// The build tag purego leaves out all of this module's assembly.
package index
