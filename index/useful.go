package index

// MinCopyLength is the length from which a useful LLR's copies are recorded.
const MinCopyLength = 32

// MinLongLength is the length from which a useful LLR is in the long table.
const MinLongLength = 64

// Useful is the useful LLRs of a Text, as a suffix sorter finds them.
type Useful struct {
	// Marks interleaves two bit vectors. Bit p%64 of Marks[p/64*2] is set if a
	// useful LLR starts at p, and the same bit of the next word if p is the
	// last position of one. It has 2*(Len/64+1) words.
	Marks []uint64

	// Repeats lists, by ascending start, the useful LLRs of MinCopyLength or
	// more; for an index that records no copies, only those of
	// MinLongLength or more, whose copies are ignored.
	Repeats []Repeat
}

// A Repeat is a useful LLR with its copies.
type Repeat struct {
	// A build holds many of these, so four numbers of 48 bits share three words:
	//
	//	         bits 63 to 16   bits 15 to 0
	//	start  | Start         | bits 15 to 0 of Other
	//	length | Len           | bits 31 to 16 of Other
	//	count  | Count         | bits 47 to 32 of Other
	start, length, count uint64
}

// NewRepeat packs a useful LLR that has count occurrences, its own included.
// other is the lowest start of another occurrence, where the reverse strand of
// a Text continues the numbering: position 2*Len-1-p is the complement of p.
func NewRepeat(start, length, count, other int64) Repeat {
	word := func(number, partOfOther int64) uint64 { return uint64(number)<<16 | uint64(uint16(partOfOther)) }
	return Repeat{word(start, other), word(length, other>>16), word(count, other>>32)}
}

// Start returns the first position of r.
func (r Repeat) Start() int64 { return int64(r.start >> 16) }

// Len returns the length of r.
func (r Repeat) Len() int64 { return int64(r.length >> 16) }

// Count returns the number of occurrences of r.
func (r Repeat) Count() int64 { return int64(r.count >> 16) }

// Other returns the start of the other occurrence given to NewRepeat.
func (r Repeat) Other() int64 {
	return int64(uint16(r.start)) | int64(uint16(r.length))<<16 | int64(uint16(r.count))<<32
}
