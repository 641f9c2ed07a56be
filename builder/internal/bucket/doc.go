// Package bucket finds the useful LLRs by sorting suffixes only as deep as they
// need, a part of the suffixes at a time.
//
// It rests on one fact: the LLR at a position is useful exactly when no other
// occurrence of it follows the same symbol. So suffixes that share a prefix, and
// all follow one symbol, hold no useful LLR and are dropped unsorted. That makes
// long duplications nearly free. And each useful LLR is known the moment its
// suffix parts from the rest, so no array has an entry for each position.
//
// # Terms
//
// A break is a gap or the end of a record; no repeat crosses one. A segment is
// the text between two breaks, and a suffix's room is its length up to the next.
//
// A suffix's class is the symbol before it. The first suffix of a segment has
// the break's class, which differs even from itself. Some suffixes are mixed if
// they are not all of one class. A witness against an LLR is another occurrence
// of it in the same class. To settle a suffix is to record its LLR, or to learn
// that it has a witness.
//
// A group is all the suffixes that begin with some string, and its depth is that
// string's length. An item is a suffix held in one word; see itemLayout. A bucket is
// a group whose depth is a fixed few symbols, the prefix. The arena is the array
// that holds items, and a pass sorts as many buckets as fit in it.
//
// A key step splits a group by each suffix's next symbols, its key. Items with
// the same key are a tie.
//
// A path step splits a group by how far each suffix follows one of them, the
// pivot. That distance is the suffix's level, and what comes next in it, a
// symbol or a break, is its branch. Items alike in both are a cell.
//
// A mixed tie or cell is a new, deeper group. Key steps settle most suffixes.
// Path steps settle tandem runs and near-identical copies, where a key would
// split off too few.
//
// # An example
//
// Take this text, a prefix of one symbol, and keys of two.
//
//	position  0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16
//	symbol    A C G T T C A C G T T  G  A  C  G  A  T
//
// Count. A occurs 4 times, C 4, G 4 and T 5. Say that the arena holds 4 items.
// The first pass then takes bucket A.
//
// Scatter. A scan of the text puts an item for each A into the arena:
//
//	position  0      6   12  15
//	class     break  C   G   G
//	key       CG     CG  CG  T, cut short by the break
//
// Key step. Sorted by key, 15 shares no symbol of its key with a neighbour. Its
// LLR is thus A, and 12 is a witness, for it too follows G. The other three are
// a mixed tie: the group ACG, of depth 3.
//
// Path step. With 0 as the pivot, whose suffix goes on TTCA:
//
//	position  12     6      0
//	goes on   AT     TTGA   TTCA
//	level     0      2      the deepest
//	branch    A      G
//
// Each is alone in its cell. The two deepest part at level 2, so both have the
// LLR ACGTT. They differ in class, so both LLRs are useful. The LLR at 12 is ACG.
// Its other occurrences are the deeper items, and neither follows G, so it is
// useful too.
//
// # Files
//
//   - bucket.go is the whole sort, and sizes.go chooses its sizes. share.go deals
//     the suffixes to sorts that run apart.
//   - shallow.go settles the LLRs that are shorter than the prefix.
//   - pass.go runs the passes, arena.go gives each bucket its place, and fill.go
//     writes the items, with package scatter.
//   - worker.go is one thread. It takes groups (group.go, queue.go, stack.go), asks
//     for their text early (prefetch.go), records LLRs (results.go), and counts
//     its work (meter.go).
//   - keystep.go is the key step, and screen.go its fast way with most items.
//   - pathstep.go is the path step. match.go and follow.go find the levels, and
//     thin.go spares it from sorting the items that cannot matter.
//   - oversize.go is a path step for a group too large for the arena. It scans
//     the text (members.go) and keeps only a sum for each cell (cells.go).
//
// Each kernel in assembly has a portable twin beside its call, which is the one
// to read. Tests run every tier that the CPU has.
package bucket
