package report

import (
	"fmt"
	"os"
	"runtime"
	"strings"
)

// Machine describes the hardware and the Go release. The processor's name and
// the memory are known only on Linux.
func Machine() string {
	parts := []string{fmt.Sprintf("%d CPUs", runtime.NumCPU())}
	if name := field("/proc/cpuinfo", "model name"); name != "" {
		parts[0] += fmt.Sprintf(" of %s (family %s, model %s)", name,
			field("/proc/cpuinfo", "cpu family"), field("/proc/cpuinfo", "model"))
	}
	var kibibytes float64
	if _, err := fmt.Sscan(field("/proc/meminfo", "MemTotal"), &kibibytes); err == nil {
		parts = append(parts, Bytes(kibibytes*1024))
	}
	return strings.Join(append(parts, runtime.GOOS+"/"+runtime.GOARCH, runtime.Version()), ", ")
}

// field returns the first value of key in a file of "key: value" lines, or "".
func field(path, key string) string {
	text, _ := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		if k, value, _ := strings.Cut(line, ":"); strings.TrimSpace(k) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
