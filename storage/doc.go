// Package storage reads and writes the container of an index file: a header,
// tagged sections, a checksum for every block, a directory and a trailer. It
// knows nothing of what the sections hold. format.md gives the layout.
//
// Only [IsIndex], [Version] and [SectionInfo] are meant for users, and the
// errors, which package reader has under the same names. The rest is plumbing,
// exported so that packages builder and reader can reach it.
//
// A [File] is safe for concurrent use, Close included. Its sections point into
// a memory mapping, or a cache that stands in for one. So every read of them
// must stand between [File.Enter] and [Guard.Leave] on one goroutine, and must
// follow [Section.Check] of the block it touches, or a look at the block's bit
// under the same guard. Damage, truncation and a racing Close then give errors,
// never a crash or wrong bytes.
//
// A [Writer] replaces its target through an [AtomicFile], as the command's outputs
// do: until Commit renames the finished file, whatever was there stays whole.
package storage
