package part

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/index"
)

// MaxParts is the most parts of one build. A merge has them all open, and 4,096
// is a common limit on a process's open files.
const MaxParts = 4000

const (
	tagHeader = "PART"
	tagText   = "TEXT"
	tagLLRs   = "LLRS"

	// layoutVersion numbers the layout of the three sections.
	layoutVersion = 1
)

var le = binary.LittleEndian

// A Build is what all the parts of one build have in common. Like the types
// below, it is stored field by field, so its fields have fixed sizes.
type Build struct {
	Layout uint16
	Rule   uint16 // numbers the rule by which the sorter deals out its shares
	Parts  uint32

	Alphabet          index.Alphabet
	BothStrands, Lean bool
	Mismatches        uint8
	Bits, Letters     uint16 // the width of a code, and the number of codes
	MinLength         int64

	Len, Records, NameBytes, Segments int64  // of the text
	TextSum                           uint64 // the XXH64 of all the TEXT sections, end to end
}

// A Header opens section PART.
type Header struct {
	Build
	Part int64 // from 0

	// The number of repeats in LLRS, and of those that a useful.Set lists.
	Repeats, Listed int64
}

// A stripeRow follows the Header for each stripe, and one more closes the last.
type stripeRow struct {
	Offset int64 // in LLRS, of the first repeat that starts in the stripe or later
	Reach  int64 // the end of the repeat before that one, or 0
}

// Fingerprint tells builds apart.
func (f *File) Fingerprint() uint64 {
	data, _ := binary.Append(nil, le, f.Build) // It fails only on a type of no fixed size.
	if f.Comparison.Genomes > 0 {
		data, _ = binary.Append(data, le, f.Comparison)
	}
	return xxhash.Sum64(data)
}

// HasCopies reports whether the index will hold the copies of its listed LLRs.
func (b Build) HasCopies() bool { return !b.Lean && b.Mismatches == 0 }

// minListed is the MinListed of the build's useful.Set.
func (b Build) minListed() int64 {
	if b.HasCopies() {
		return index.MinCopyLength
	}
	return index.MinLongLength
}

// stripeLen returns the positions in a stripe. There are at most 256 stripes:
// enough to keep a large machine's threads busy, in a table of a few kilobytes.
func (b Build) stripeLen() int64 { return (b.Len/(256*tileLen) + 1) * tileLen }

func (b Build) stripes() int64 { return (b.Len + b.stripeLen() - 1) / b.stripeLen() }

func (b Build) stripe(i int64) index.Span {
	return index.Span{Start: i * b.stripeLen(), End: min((i+1)*b.stripeLen(), b.Len)}
}

func within(n, least, most int64) bool { return least <= n && n <= most }

// valid also ensures that no size computed from h overflows.
func (h Header) valid() bool {
	dna := h.Alphabet == index.DNA && h.Bits == 2 && h.Letters == 4
	other := (h.Alphabet == index.Bytes || h.Alphabet == index.Protein) && !h.BothStrands && h.Mismatches == 0 &&
		within(int64(h.Bits), 1, 8) && h.Letters <= 1<<h.Bits
	exact := h.Mismatches == 0 && h.MinLength == 0
	return (dna || other) && (exact || h.Mismatches > 0 && within(h.MinLength, int64(h.Mismatches)+1, index.MaxPositions)) &&
		within(int64(h.Parts), 1, MaxParts) && within(h.Part, 0, int64(h.Parts)-1) &&
		within(h.Len, 1, index.MaxPositions) && within(h.Records, 1, h.Len) && within(h.Segments, 0, h.Len) &&
		within(h.NameBytes, 0, h.Records*index.MaxNameLength) && within(h.Repeats, 0, h.Len) && within(h.Listed, 0, h.Repeats)
}

// difference says how a build differs from another, which it must.
func (b Build) difference(other Build) error {
	switch {
	case b.Parts != other.Parts:
		return fmt.Errorf("it is one of %d parts, not of %d", b.Parts, other.Parts)
	case b.Alphabet != other.Alphabet:
		return fmt.Errorf("its alphabet is %s, not %s", b.Alphabet, other.Alphabet)
	case b.BothStrands != other.BothStrands:
		return option.Errorf("they differ in %v", option.BothStrands)
	case b.Lean != other.Lean:
		return option.Errorf("they differ in %v", option.Lean)
	case b.Mismatches != other.Mismatches:
		return option.Errorf("it has %v, not %d", option.With(option.Mismatches, int(b.Mismatches)), other.Mismatches)
	case b.MinLength != other.MinLength:
		return option.Errorf("it has %v, not %d", option.With(option.MinLength, b.MinLength), other.MinLength)
	case b.Rule != other.Rule:
		return errors.New("they were built by releases of lrindex that share the work out differently")
	}
	return errors.New("their inputs differ in sequence, in record names or in order")
}
