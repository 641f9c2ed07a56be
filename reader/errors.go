package reader

import (
	"errors"
	"fmt"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// Errors that callers can tell apart with [errors.Is].
var (
	// ErrNotIndex is for a file of some other kind.
	ErrNotIndex = storage.ErrNotIndex

	// ErrNewerVersion is for an index that only a later release can read.
	ErrNewerVersion = storage.ErrNewerVersion

	// ErrDamaged is for a file that fails a checksum, breaks the format's rules
	// or was cut short. Any call that reads the file may give it.
	ErrDamaged = storage.ErrDamaged

	// ErrClosed is for a call that would read the file after [Index.Close].
	ErrClosed = storage.ErrClosed

	// ErrReplaced is for an index from [OpenReaderAt] whose source has begun to
	// give another file. Open it again.
	ErrReplaced = storage.ErrReplaced

	// ErrUnknownRecord is for a name or number that no record has.
	ErrUnknownRecord = index.ErrUnknownRecord

	// ErrOutOfRange is for positions outside their record, a query of no
	// positions, and any other argument that a call cannot take.
	ErrOutOfRange = index.ErrOutOfRange

	// ErrLeftOut is for a call that needs the sequence or the copies, on a lean
	// index.
	ErrLeftOut = errors.New("left out of a lean index")
)

// checkInterval fails unless start to end is a part of r that is not empty.
func (r *Record) checkInterval(start, end int64) error {
	if start < 0 || start >= end || end > r.Len() {
		return r.outOfRange(start, end)
	}
	return nil
}

// checkWithin fails unless s is a part of r, which may be empty.
func (r *Record) checkWithin(s Span) error {
	if s.Start < 0 || s.Start > s.End || s.End > r.Len() {
		return r.outOfRange(s.Start, s.End)
	}
	return nil
}

func (r *Record) outOfRange(start, end int64) error {
	if start >= end && start >= 0 && start <= r.Len() {
		return fmt.Errorf("%w: [%d, %d) does not end after it starts", ErrOutOfRange, start, end)
	}
	return fmt.Errorf("%w: [%d, %d) is not inside record %q of length %d", ErrOutOfRange, start, end, r.name, r.Len())
}

// needFull fails on a lean index, naming what was needed.
func (ix *Index) needFull(what string) error {
	if ix.summary.Lean {
		return fmt.Errorf("%s: %w; build it again without builder.Options.Lean", what, ErrLeftOut)
	}
	return nil
}
