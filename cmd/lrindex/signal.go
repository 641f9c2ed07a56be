package main

import (
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"
)

// onInterrupt arranges that a signal to stop runs cleanUp and then ends the
// process; a second signal ends it at once. The returned function withdraws
// the arrangement, and never returns if a signal came first.
func onInterrupt(cleanUp func()) (withdraw func()) {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	withdrawn := make(chan struct{})
	go func() {
		if s, ok := <-signals; ok {
			signal.Stop(signals)
			cleanUp()
			say(os.Stderr, "interrupted")
			dieBy(s)
		}
		close(withdrawn)
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
		<-withdrawn
	}
}

// dieBy ends the process by the signal itself where the system can, since only
// that makes a shell abandon the loop or script that it is in.
func dieBy(s os.Signal) {
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // delivery is not immediate
	}
	os.Exit(exitFailure)
}

// ignoreClosedPipes turns a write to a closed pipe from a fatal signal into an
// error, so that a build outlives whatever was reading its messages.
func ignoreClosedPipes() { signal.Ignore(syscall.SIGPIPE) }

// isClosedPipe reports whether err says that nobody reads the output any more.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = 109, 232
	errno, _ := errors.AsType[syscall.Errno](err)
	return errno == syscall.EPIPE || runtime.GOOS == "windows" && (errno == windowsBrokenPipe || errno == windowsNoData)
}
