// Package part writes and merges the files of a build in parts.
//
// Each of N jobs reads the whole input, sorts one share of it, and writes a part:
// a container like an index's, with three sections that format.md specifies.
//
//   - PART is the [Header], which says of which build this is a part, and a table
//     of the stripes.
//   - TEXT is an N-th of the text, so that a merge needs no sequence file.
//   - LLRS is the repeats that the share holds, in order, at about two bytes each.
//
// Every useful LLR is in some share. A share may also hold repeats that lie
// inside those of another, as the mismatch sorter's do. So a merge goes through
// the repeats of all parts by ascending start, and keeps each that ends later
// than all before it. The greatest end so far is called the reach.
//
// A stripe is a range of positions. Each part records where the repeats that
// start in a stripe begin in LLRS, and its reach before them, so that threads can
// merge different stripes without waiting for each other.
//
// The parts of a comparison share out the backgrounds instead; see comparison.go.
package part
