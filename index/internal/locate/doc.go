// Package locate finds any number of sequences in a packed text, with
// mismatches, in one pass and with no index.
//
// A query is looked for as one probe for each strand. A site is a place where a
// probe differs from the text in at most E positions, and in none of its fixed
// ones: those of a PAM beside the query, or of an anchor at its end.
//
// The text is read in chunks, which threads share out, and each chunk is searched
// a window at a time. In a window, a filter lists the candidates: a few places,
// among which are all the sites. These are sorted and then compared with their
// probes in full. There are two filters, and each probe goes through one of them.
//
//   - The bit-parallel scan counts one probe's mismatches at 64 or 1,024
//     starts at once. Its time grows with the number of probes.
//   - A seed table holds pieces of many probes, and every position of the text
//     is looked up in it. Its time hardly depends on their number.
//
// The files, in the order of the work:
//
//	batch.go    the queries, and the sites that come back
//	letters.go  what the letters of a pattern match
//	probe.go    a query on one strand, and its comparison with the text
//	plan.go     which filter takes which probes, with forms.go for degenerate ones
//	stream.go   the threads
//	chunk.go    the copy of a chunk, without its breaks and with its circles closed
//	finder.go   from windows to candidates to sites
//	scan.go     the bit-parallel scan
//	seeds.go    the seed tables, behind the Bloom filters of sieve.go
//	lookup.go   looking the text up in them
//	twoway.go   long exact probes, in linear time
//	tandem.go   other long probes, in linear time through perfect tandem runs
//	kernels.go  the inner loops, with AVX-512 twins beside them
package locate
