package seqfile

import (
	"fmt"
	"runtime/debug"

	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

// A TooLargeError reports that the text does not fit the budget. Read goes on
// to the end of the input, only counting, so these are upper bounds for all of it.
type TooLargeError struct {
	Alphabet            index.Alphabet
	Bits                uint
	Positions, Segments int64

	Peak  int64 // bytes with which Read succeeds
	Other int64 // bytes of the segments, starts and names that a Result keeps
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("reading the input takes up to %dM of memory, which is more than the build may use", e.Peak>>20+1)
}

// countOnly gives up the text and the names, and goes on counting them.
func (l *loader) countOnly() {
	l.packer.CountOnly()
	l.names.free()
}

// charge counts n bytes that a decompressor or a parser holds against the
// budget, until release. It fails if they do not fit even without the text.
func (l *loader) charge(n int64) error {
	if l.packer != nil && l.budget.Check(n) != nil {
		l.countOnly()
	}
	if err := l.budget.Reserve(n); err != nil {
		return err
	}
	l.held += n
	l.mostHeld = max(l.mostHeld, l.held)
	return nil
}

// release gives back all that charge has counted. What was large is garbage by
// now, and goes back to the system before the budget lets it be used again.
func (l *loader) release() {
	const large = 2 << 20
	if l.held >= large {
		debug.FreeOSMemory()
	}
	l.budget.Release(l.held)
	l.held = 0
}

func (l *loader) tooLarge() error {
	s := l.packer.Size()
	const (
		numberSize = 8
		spanSize   = 16
		slotsSize  = 32 // of a record in the table of names, which is at least a quarter full
	)
	names := l.nameBytes + numberSize*(s.Records+1)
	scratch := (numberSize + slotsSize) * (s.Records + 4) // header lines and the table of names
	if l.RenameDuplicates {
		const suffix = len("_1099511627776")
		names += int64(suffix) * s.Records
		scratch += names + numberSize*s.Records
	}
	if regions := int64(len(l.Mask)); regions > 0 {
		s.Segments += regions            // Each may cut a segment in two.
		scratch += spanSize * s.Segments // the regions, and the segments before the cuts
	}
	other := spanSize*s.Segments + numberSize*(s.Records+1) + names
	lists := s.Unpacked + other + scratch
	peak := lists + pack.Slack(lists) + l.mostHeld
	return &TooLargeError{Alphabet: s.Alphabet, Bits: s.Bits, Positions: s.Positions, Segments: s.Segments, Peak: peak, Other: other}
}
