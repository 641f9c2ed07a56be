package builder

import (
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mismatch"
	"github.com/lrindex/lrindex/index"
)

// defaultMinLength has, for each number of mismatches, the shortest reads that are
// usually aligned with so many.
var defaultMinLength = [mismatch.MaxMismatches + 1]int64{0, 24, 36, 75, 100}

// minLength returns Options.MinLength or its default.
func (b *build) minLength() int64 {
	if b.MinLength != 0 {
		return b.MinLength
	}
	return defaultMinLength[b.Mismatches]
}

func (b *build) checkMismatches() error {
	e, m := b.Mismatches, b.MinLength
	switch {
	case e < 0 || e > mismatch.MaxMismatches:
		return load.Invalid("an index cannot have %d mismatches; give Options.Mismatches from 0 to %d", e, mismatch.MaxMismatches)
	case e == 0 && m != 0:
		return load.Invalid("an exact index has repeats of every length; leave out Options.MinLength or give Options.Mismatches too")
	case e == 0:
		return nil
	case b.Alphabet != 0 && b.Alphabet != index.DNA:
		return load.Invalid("only DNA can be indexed with mismatches, and the alphabet is %s; leave out Options.Mismatches", b.Alphabet)
	case b.FullSorter:
		return load.Invalid("the full sorter finds only exact repeats; leave out Options.FullSorter or Options.Mismatches")
	case b.minLength() < mismatch.LeastMinLength(e):
		return load.Invalid("a least length of %d is too short for Options.Mismatches = %d; give Options.MinLength = %d or more (the default is %d), or fewer mismatches",
			m, e, mismatch.LeastMinLength(e), defaultMinLength[e])
	case m > mismatch.MaxMinLength:
		return load.Invalid("a least length of %d is too long; give Options.MinLength = %d or less, since an index answers for every greater length too",
			m, mismatch.MaxMinLength)
	}
	return nil
}
