package parallel

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
)

// ErrGoexit is the failure of a function that ended its goroutine.
var ErrGoexit = errors.New("a callback or a reader called runtime.Goexit, so the work was left unfinished")

// Watch calls f, and then fail unless f returned nil. fail is given f's error,
// or ErrGoexit, or an error that carries f's panic to Raise. After ErrGoexit the
// goroutine still ends, since nothing can stop that.
func Watch(f func() error, fail func(error)) {
	err := ErrGoexit
	defer func() {
		if value := recover(); value != nil {
			err = caught(value)
		}
		if err != nil {
			fail(err)
		}
	}()
	err = f()
}

// Raise panics again if err carries a panic from Watch, and otherwise returns err.
func Raise(err error) error {
	if p, ok := err.(panicked); ok {
		panic(p.value)
	}
	return err
}

// panicked is a panic on its way to another goroutine.
type panicked struct{ value any }

func (p panicked) Error() string { return fmt.Sprint("panic: ", p.value) }

func isPanic(err error) bool {
	_, ok := err.(panicked)
	return ok
}

// caught keeps a panic's value as it is, for whoever recovers it. Only a runtime
// error, which means nothing without its place, gains the stack that raised it.
func caught(value any) panicked {
	if _, placed := value.(placedError); !placed {
		if err, ok := value.(runtime.Error); ok {
			value = placedError{err, string(debug.Stack())}
		}
	}
	return panicked{value}
}

// A placedError is a runtime.Error with the stack of the goroutine that met it.
type placedError struct {
	err   runtime.Error
	stack string
}

func (e placedError) Error() string { return e.err.Error() + "\n\n" + e.stack }
func (e placedError) Unwrap() error { return e.err }
func (e placedError) RuntimeError() {}
