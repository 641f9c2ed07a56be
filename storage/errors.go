package storage

import (
	"errors"
	"fmt"
)

// Errors that callers can tell apart with [errors.Is].
var (
	ErrNotIndex     = errors.New("not an index")
	ErrNewerVersion = errors.New("index of a newer format")
	ErrDamaged      = errors.New("damaged index")
	ErrClosed       = errors.New("index is closed")
	ErrReplaced     = errors.New("the index was replaced while it was being read")
)

func damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

// inFile puts the path, if there is one, before the error's text.
func inFile(path string, err error) error {
	if err == nil || path == "" {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}
