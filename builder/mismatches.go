package builder

import (
	"github.com/lrindex/lrindex/builder/internal/mismatch"
	"github.com/lrindex/lrindex/builder/internal/option"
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
		return option.Invalid("an index cannot have %d mismatches; give %v from 0 to %d", e, option.Mismatches, mismatch.MaxMismatches)
	case m < 0 && b.comparison != nil:
		return option.Invalid("the minimum length is %d", m)
	case e == 0 && m != 0 && b.comparison == nil:
		return option.Invalid("an exact index has repeats of every length; leave out %v or give %v too", option.MinLength, option.Mismatches)
	case m > mismatch.MaxMinLength:
		return option.Invalid("a minimum length of %d is too long; give %v or less, since an index answers for every greater length too",
			m, option.With(option.MinLength, mismatch.MaxMinLength))
	case e == 0:
		return nil
	case b.Alphabet != 0 && b.Alphabet != index.DNA:
		return option.Invalid("only DNA can be indexed with mismatches, and the alphabet is %s; leave out %v", b.Alphabet, option.Mismatches)
	case b.FullSorter:
		return option.Invalid("the full sorter finds only exact repeats; leave out %v or %v", option.FullSorter, option.Mismatches)
	case b.minLength() < mismatch.LeastMinLength(e):
		return option.Invalid("a minimum length of %d is too short for %v; give %v or more (the default is %d), or fewer mismatches",
			m, option.With(option.Mismatches, e), option.With(option.MinLength, mismatch.LeastMinLength(e)), defaultMinLength[e])
	}
	return nil
}
