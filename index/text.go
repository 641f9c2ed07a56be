package index

// MaxPositions is the most positions an index holds, counting the break that
// follows each record.
const MaxPositions = 1 << 40

// MaxNameLength is the longest record name, in bytes.
const MaxNameLength = 4096

// An Alphabet says which bytes of the input are symbols and which are breaks.
type Alphabet uint8

// The alphabets. The zero Alphabet is none of them.
const (
	Bytes   Alphabet = 1 + iota // all 256 byte values, and no breaks
	DNA                         // A, C, G and T
	Protein                     // the letters except X
)

// String returns "bytes", "dna" or "protein", and "auto" for any other value.
func (a Alphabet) String() string {
	switch a {
	case Bytes:
		return "bytes"
	case DNA:
		return "dna"
	case Protein:
		return "protein"
	}
	return "auto"
}

// A Text is the records laid end to end, each followed by one break.
type Text struct {
	Alphabet Alphabet

	// Letters gives the letter of each symbol code, in ascending order. It is
	// "ACGT" for DNA, and otherwise the letters that occur.
	Letters []byte

	// Bits is the width of a code: the fewest bits, at least 1, that number
	// the Letters.
	Bits uint

	// Len is the number of positions, breaks included.
	Len int64

	// Packed holds the code of position p in bits p*Bits onwards, counted from
	// the top bit of byte 0. A break has code 0. Bits past the last position
	// are not part of the text and may hold anything.
	Packed []byte

	// Segments are the maximal spans that hold no break, in ascending order.
	Segments []Span

	// Starts gives each record's first position, and then Len. Record i has
	// Starts[i+1]-Starts[i]-1 positions.
	Starts []int64

	// Names holds the record names end to end. Name i is
	// Names[NameStarts[i]:NameStarts[i+1]].
	Names      []byte
	NameStarts []int64
}
