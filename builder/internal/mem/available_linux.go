package mem

import (
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"
)

// Available returns the bytes that the process can take without swapping, being
// refused or being killed, or math.MaxInt64 if the system does not say.
func Available() int64 { return availableIn(os.DirFS("/"), os.Getenv) }

// availableIn returns the least that the machine, the process's cgroups, its
// resource limits and its Slurm job leave, given the file system at root.
func availableIn(root fs.FS, getenv func(string) string) int64 {
	free := int64(math.MaxInt64)
	if kib, ok := lookUp(readText(root, "/proc/meminfo"), "MemAvailable:"); ok {
		free = kib << 10
	}
	status := readText(root, "/proc/self/status")
	if limit, ok := slurmLimit(getenv); ok {
		residentKiB, _ := lookUp(status, "VmRSS:")
		free = min(free, limit-residentKiB<<10)
	}
	return max(0, min(free, freeInCgroups(root), freeInRlimits(readText(root, "/proc/self/limits"), status)))
}

// freeInRlimits returns what RLIMIT_DATA and RLIMIT_AS leave, given the process's
// files limits and status. Both count what is mapped, touched or not.
func freeInRlimits(limits, status string) int64 {
	free := int64(math.MaxInt64)
	for _, l := range []struct {
		limit, used string
		margin      int64 // for what the Go heap maps beyond what it holds
	}{
		{"Max data size", "VmData:", 8 << 20},      // It is made writable 4 MiB at a time.
		{"Max address space", "VmSize:", 64 << 20}, // It is reserved 64 MiB at a time.
	} {
		if soft, ok := lookUp(limits, l.limit); ok {
			usedKiB, _ := lookUp(status, l.used)
			free = min(free, soft-usedKiB<<10-l.margin)
		}
	}
	return free
}

// slurmLimit returns the memory that a Slurm job has on this node. Where Slurm
// has no cgroups, it samples the job's size, and kills the job when it is over.
func slurmLimit(getenv func(string) string) (limit int64, ok bool) {
	count := func(names ...string) int64 {
		for _, name := range names {
			if n := slurmCount(getenv(name)); n > 0 {
				return n
			}
		}
		return 1
	}
	limit = math.MaxInt64
	for name, times := range map[string]int64{
		"SLURM_MEM_PER_NODE": 1,
		"SLURM_MEM_PER_CPU":  count("SLURM_CPUS_ON_NODE", "SLURM_CPUS_PER_TASK", "SLURM_JOB_CPUS_PER_NODE"),
		"SLURM_MEM_PER_GPU":  count("SLURM_GPUS_ON_NODE"),
	} {
		if size := slurmSize(getenv(name)); size > 0 && size < math.MaxInt64/times { // 0 is all of the node.
			limit, ok = min(limit, size*times), true
		}
	}
	return limit, ok
}

// slurmCount returns a count of CPUs or GPUs, or 0. A job on several nodes has a
// list, as in "72(x2),36". It does not say which node this is, so the least counts.
func slurmCount(list string) int64 {
	least := int64(math.MaxInt64)
	for item := range strings.SplitSeq(list, ",") {
		count, _, _ := strings.Cut(item, "(x")
		n, err := strconv.ParseInt(count, 10, 16)
		if err != nil {
			return 0
		}
		least = min(least, n)
	}
	return least
}

// slurmSize returns the bytes in a size as --mem takes it, or 0. Without a unit,
// it is in MiB.
func slurmSize(text string) int64 {
	digits := strings.TrimRight(text, "KMGTBkmgtb")
	shift, known := map[string]int{"K": 10, "": 20, "M": 20, "G": 30, "T": 40}[strings.TrimSuffix(strings.ToUpper(text[len(digits):]), "B")]
	n, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || !known || n > math.MaxInt64>>shift {
		return 0
	}
	return n << shift
}

// readText returns "" for a file that cannot be read.
func readText(root fs.FS, name string) string {
	data, _ := fs.ReadFile(root, strings.TrimPrefix(name, "/"))
	return string(data)
}

// lookUp finds a number among lines of "key number", where the key may have spaces.
func lookUp(table, key string) (int64, bool) {
	for line := range strings.Lines(table) {
		rest, found := strings.CutPrefix(line, key)
		if f := strings.Fields(rest); found && len(f) > 0 && (rest[0] == ' ' || rest[0] == '\t') {
			n, err := strconv.ParseInt(f[0], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
