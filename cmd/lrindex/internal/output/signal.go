package output

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
)

// OnInterrupt arranges that a signal to stop runs cleanUp and then ends the
// process; a second signal ends it at once. The returned function withdraws
// the arrangement, and never returns if a signal came first.
func OnInterrupt(cleanUp func()) (withdraw func()) {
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
			message.Say("interrupted")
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
	os.Exit(message.ExitFailure)
}
