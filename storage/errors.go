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

// A damageError is ErrDamaged with what is wrong.
type damageError string

func damaged(format string, args ...any) error { return damageError(fmt.Sprintf(format, args...)) }

func (e damageError) Error() string { return ErrDamaged.Error() + ": " + e.Damage() }
func (e damageError) Unwrap() error { return ErrDamaged }

// Damage lets the builder say the same of a part, which is not an index.
func (e damageError) Damage() string { return string(e) }

// inFile puts the path, if there is one, before the error's text.
func inFile(path string, err error) error {
	if err == nil || path == "" {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}
