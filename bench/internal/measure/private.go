package measure

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// PrivatePeak runs a program and returns the most anonymous memory that it
// held, sampled every millisecond. Unlike Sample.Peak, that leaves out the pages
// of mapped files, which the system may drop at will. It is 0 except on Linux.
func PrivatePeak(argv ...string) (int64, error) {
	cmd := exec.Command(argv[0], argv[1:]...)
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for most := int64(0); ; {
		most = max(most, anonymousBytes(cmd.Process.Pid))
		select {
		case err := <-done:
			if err != nil {
				return 0, fmt.Errorf("%s: %w", strings.Join(argv, " "), err)
			}
			return most, nil
		case <-time.After(time.Millisecond):
		}
	}
}

// anonymousBytes returns 0 for a process that has ended.
func anonymousBytes(pid int) int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), "RssAnon:")
	var kibibytes int64
	fmt.Sscan(rest, &kibibytes)
	return kibibytes << 10
}
