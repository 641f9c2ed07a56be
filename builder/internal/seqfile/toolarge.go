package seqfile

import (
	"fmt"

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
	if l.budget.Check(n) != nil {
		l.countOnly()
	}
	if err := l.budget.Reserve(n); err != nil {
		return err
	}
	l.held += n
	l.mostHeld = max(l.mostHeld, l.held)
	return nil
}

// release gives back all that charge has counted.
func (l *loader) release() {
	l.budget.Release(l.held)
	l.held = 0
}

func (l *loader) tooLarge() error {
	s := l.packer.Size()
	names := l.nameBytes + 8*(s.Records+1)
	scratch := (8 + 32) * (s.Records + 4) // header lines and the table of names
	if l.RenameDuplicates {
		const suffix = len("_1099511627776")
		names += int64(suffix) * s.Records
		scratch += names + 8*s.Records
	}
	other := 16*s.Segments + 8*(s.Records+1) + names
	lists := s.Unpacked + other + scratch
	peak := lists + pack.Slack(lists) + l.mostHeld
	return &TooLargeError{Alphabet: s.Alphabet, Bits: s.Bits, Positions: s.Positions, Segments: s.Segments, Peak: peak, Other: other}
}
