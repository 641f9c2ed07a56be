package main

import (
	"errors"
	"os/signal"
	"runtime"
	"syscall"
)

// ignoreClosedPipes turns a write to a closed pipe from a fatal signal into an
// error, so that a build outlives whatever was reading its messages.
func ignoreClosedPipes() { signal.Ignore(syscall.SIGPIPE) }

// isClosedPipe reports whether err says that nobody reads the output any more.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = 109, 232
	errno, _ := errors.AsType[syscall.Errno](err)
	return errno == syscall.EPIPE || runtime.GOOS == "windows" && (errno == windowsBrokenPipe || errno == windowsNoData)
}
