// Package reader answers queries from an index file that package builder wrote.
//
// An [Index] and its records are safe for concurrent use, Close included, and
// queries of a mapped or loaded one share no lock or counter. Nothing returned
// points into the file. [OpenReaderAt] queries an index where it is published,
// reading only what the answers need, and package reader/remote does so by URL.
//
// Positions are 0-based and half-open, like slices, and count from the start
// of their record. A repeat is a substring that occurs at least twice in the
// indexed records, and in their reverse complements if both strands are indexed.
// A break, such as an N in DNA, matches nothing. The LLR at a position is the
// longest repeat that starts there; it is useful if it lies inside no other LLR,
// and LLRc lists the useful ones in order. Every longest repeat is a useful LLR.
//
// In an index with mismatches, a repeat may differ from its copy in up to
// Info.Mismatches positions, and a substring shorter than Info.MinLength is
// neither a repeat nor unique. [Index.Locate] searches any index for sequences,
// with mismatches of its own, and [Index.PCR] for the products of primer pairs.
//
// In a comparison, which builder.Compare writes, a repeat is a shared substring: one
// of at least Info.MinLength that occurs in Info.Quorum or more of the
// [Index.Backgrounds]. A unique one occurs in fewer. Copies inside the index do not
// count, but Locate still finds them.
//
// Each block of the file is checked the first time a query touches it, so a
// damaged file gives [ErrDamaged], never a wrong answer or a crash. An iterator
// that fails yields the error once, and stops.
package reader
