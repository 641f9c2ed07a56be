// Package mismatch finds the useful LLRs of DNA whose repeats may differ from
// their copies in up to E positions, and are at least M long. It is exact.
//
// # Terms
//
// Two suffixes are partners for as far as they differ in at most E positions.
// The LLR at a position reaches as far as its best partner does. A column is a
// distance from the start of the suffixes being compared.
//
// The class of a suffix is the base before it. A suffix that follows a break has
// a class that differs even from itself. Partners of one class are also partners
// one position earlier, and reach the same end from there. So only partners of
// different classes can make an LLR useful, and no others are compared.
//
// Cut the first M columns into E+2 blocks. Partners that reach M agree in two
// whole blocks. Two blocks are a seed, and a group is the places that have one
// seed: its members. Pairs of blocks that lie equally far apart have the same
// shape and the same groups, so the text is grouped E+1 times.
//
// A pair of partners is sought only under the first two blocks that it agrees
// in. Every other block up to the second of them is owed a mismatch, and a pair
// that cannot pay that may be dropped.
//
// A candidate is a repeat that some pair has shown. The useful LLRs are the
// candidates that lie inside no other.
//
// A window is 64 columns of one suffix. The sheet holds a window of each member
// of a small group, in a slot. The arena holds the seeds of a pass.
//
// # Method
//
//   - planes.go holds the text so that 64 columns are compared at once, and
//     match.go follows two suffixes, jumping the tandem runs that runs.go finds.
//   - seed.go cuts the seeds of a shape into slices. No group spans two, so any
//     slices can be done apart from the rest: in a pass, or on another machine.
//   - pass.go takes as many slices as fit the arena, and arena.go deals their
//     seeds to buckets by a hash. bucket.go finds the groups in a bucket,
//     and group.go turns each into suffixes.
//   - solve.go finds how far each member of a group reaches. Where pairs are
//     few, pairs.go compares them all. Otherwise pivot.go splits the group, as
//     a k-errata tree does, which takes O(n log^E n) for n members.
//   - frontier.go keeps the candidates that lie inside no other, and each thread
//     brings them there through an outbox.
//
// # A pivot step
//
// Let E be 1, and let the members, of which a alone has its class, read
//
//	column  0 1 2 3 4 5
//	a       A C G T A C
//	b       A T G T A G
//	c       A T G T C C
//	d       A C G T A G
//	pivot   A C G T A C
//
// A variant of a member takes the pivot's letter at its first few differences,
// and its cost is their number. Its level is the column of its next difference,
// or the width of the step if there is none:
//
//	         a  b  c  d
//	cost 0   6  1  1  5
//	cost 1      5  4  6
//
// Two variants whose costs add up to at most E are partners up to the lower of
// their levels. So a and b reach 5, and a and c reach 4. Only variants of one
// level can reach further than that shows. They are a smaller group, which is
// solved from that column on: here a and d, from column 6.
package mismatch
