package index

import "errors"

// The errors that packages reader and scan share, so that [errors.Is] takes
// either's for the other's. Callers use them under those packages' names.
var (
	ErrUnknownRecord = errors.New("unknown record")
	ErrOutOfRange    = errors.New("out of range")
)
