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
//   - The bit-parallel scan counts one probe's mismatches at 64 to 1,024
//     starts at once. Its time grows with the number of probes.
//   - A seed table holds pieces of many probes, and the text is looked up in
//     it. Its time hardly depends on their number.
//
// The files, in the order of the work:
//
//	batch.go    the queries, and the sites that come back
//	letters.go  what the letters of a pattern match
//	probe.go    a query on one strand, and its comparison with the text
//	search.go   a batch made ready
//	plan.go     which filter takes which probes, by the estimates of cost.go
//	core.go     from which stretch of a probe its seeds are cut
//	layout.go   how they are cut
//	stream.go   the threads
//	chunk.go    the copy of a chunk, without its breaks and with its circles closed
//	finder.go   from windows to candidates to sites
//	scan.go     the bit-parallel scan, with its inner loops in kernels.go
//	seeds.go    the seed tables, behind the Bloom filters of sieve.go
//	lookup.go   looking up in them the words of the text, which spread.go reads
//	gate.go     looking up only the words that lie beside a PAM
//	twoway.go   long exact probes, in linear time
//	tandem.go   other long probes, in linear time through perfect tandem runs
package locate
