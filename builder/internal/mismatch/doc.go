// Package mismatch finds the useful LLRs of DNA whose repeats may differ from
// their copies in up to E positions, and are at least M long. It is exact. It also
// compares a genome with others, as compare.go explains. The LLR at a position is the
// longest repeat that starts there, and it is useful if it lies inside no other.
//
// # Partners and classes
//
// A column is a distance from the start of the suffixes being compared. Two
// suffixes are partners for as far as they differ in at most E columns. A suffix's
// reach is how far its best partner goes, which is the length of its LLR.
//
// The class of a suffix is the base before it. A suffix that follows a break has
// a class that differs even from itself. Partners of one class are also partners
// one position earlier, and reach the same end from there. So only partners of
// different classes can make an LLR useful, and no others need be compared.
//
// A candidate is a repeat that some pair has shown. The useful LLRs are the
// candidates that lie inside no other. So a candidate that is found twice, or that
// is not the best, does no harm, and any work may be shared out or done again.
//
// # Seeds and groups
//
// Cut the first M columns into E+2 blocks. Partners that reach M agree in two whole
// blocks. Two blocks, or the first 28 bases of each, are a seed. Its place is where the
// first starts, and a group is the places that have one seed: its members. Pairs of
// blocks that lie equally far apart have the same shape and the same groups, so the
// text is grouped E+1 times. Each group is then solved once for each block that its
// seed can begin at, which the code calls first. The seed column is where that starts.
//
// A pair is sought only under the first two blocks that it agrees in. So every other
// block before the second of those must hold a mismatch: it is owed one. With E = 2,
// where = is the seed, x an owed block and ? any other:
//
//	apart   first 0    first 1    first 2
//	1       = = ? ?    x = = ?    x x = =
//	2       = x = ?    x = x =
//	3       = x x =
//
// A pair that differs only in block 1 has the seeds of blocks 0 and 2, 0 and 3, and
// 2 and 3. It is sought under "= x = ?", and may be dropped under the other two, as it
// agrees in a block that they are owed. Under "= x x =", a pair that has spent both
// mismatches in block 1 may be dropped there and then, since it cannot pay for block 2.
//
// # Strands
//
// With both strands, the text is the forward strand and then its reverse complement.
// The mirror of a place is where its seed's reverse complement lies. A partner may be
// on either strand, but only the forward strand's LLRs are wanted. So a reverse member
// serves only as a partner, and a group or a pair with no forward member is skipped.
//
// Only the forward strand is scanned for seeds. Of a seed and its reverse complement,
// the lower is sorted, as its place or as its mirror. Each group is solved as it is,
// and again with every member mirrored, which is the group of the other seed. Suffixes
// always read left to right on their own strand, so no step below minds which it is.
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
// and its cost is their number. Its kind is its class and its cost. Its level is the
// column of its next difference, or the width of the step if there is none:
//
//	         a  b  c  d
//	cost 0   6  1  1  5
//	cost 1      5  4  6
//
// Two variants of different classes whose costs add up to at most E are partners up
// to the lower of their levels. So a and b reach 5, and a and c reach 4. Only variants
// of one level can reach further than that shows. They are a smaller group, which is
// solved from that column on: here a and d, from column 6. This is how a k-errata
// tree splits, and it takes O(n log^E n) for n members.
//
// If a and b are on the forward strand and c and d are mirrors, the step is the same,
// but only a and b become candidates, if they reach M. In the other seed's group, c
// and d are forward and a and b are mirrors. Their suffixes there read the text on the
// other side of the seed, so they have other classes and another reach.
//
// # Files
//
// The text:
//   - planes.go holds it so that a window, 64 columns of a suffix, is two words.
//   - match.go follows two suffixes, jumping the tandem runs that runs.go finds.
//
// From the text to groups:
//   - seed.go cuts the seeds of a shape into slices. No group spans two, so any
//     slices can be done apart from the rest: in a pass, or on another machine.
//   - survey.go samples the seeds to foresee the work, and share.go deals that to
//     the parts of a build.
//   - pass.go takes as many slices as fit the arena, where arena.go deals their seeds
//     to buckets by a hash. bucket.go finds the groups in a bucket, and later.go puts
//     some off until their neighbours are at hand.
//   - crowd.go reads a group that is too large to hold, a tile at a time.
//
// From a group to candidates:
//   - group.go turns seeds into members and variants. screen.go spares the solver
//     the members that read alike, as those of near-identical genomes do.
//   - solve.go finds each member's reach. Where pairs are few, pairs.go compares them
//     all in the sheet, which has a window of each variant in a slot, and long.go
//     follows those that outlast it. Otherwise pivot.go splits the group.
//   - team.go hands the smaller groups to threads that have run out of work.
//   - frontier.go keeps the candidates that lie inside no other, and each thread
//     brings them there through an outbox.
package mismatch
