// Package corpus is the text as the suffix sorters see it: the forward strand,
// followed by the reverse strand if that is indexed too.
package corpus

import "github.com/lrindex/lrindex/index"

// Padding is how many bytes past the last symbol a sorter may read.
const Padding = 128

// A Corpus is packed symbols and the segments that breaks cut them into.
type Corpus struct {
	// Packed and Bits are as in index.Text, with Padding more bytes.
	Packed []byte
	Bits   uint

	// Forward is the text's length. Len is Forward, or twice that with both
	// strands, where position Len-1-p is the complement of position p.
	Forward, Len int64

	// Segments are the maximal spans without a break, ascending, on all strands.
	Segments []index.Span
}
