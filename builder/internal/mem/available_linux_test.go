package mem

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/sys/unix"
)

// environment returns a Getenv for words such as "A=1 B=2".
func environment(settings string) func(string) string {
	return func(name string) string {
		for setting := range strings.FieldsSeq(settings) {
			if value, ok := strings.CutPrefix(setting, name+"="); ok {
				return value
			}
		}
		return ""
	}
}

func TestLimitsOfAJob(t *testing.T) {
	const none = "unlimited"
	for _, c := range []struct {
		data, addressSpace, variables string
		wantMiB                       int64
	}{
		{none, none, "", 9000},
		{"209715200", none, "", 200 - 40 - 8},
		{none, "2097152000", "", 2000 - 1200 - 64},
		{"1000", none, "", 0},
		{none, none, "SLURM_MEM_PER_NODE=500", 500 - 3},
		{none, none, "SLURM_MEM_PER_NODE=2G", 2048 - 3},
		{none, none, "SLURM_MEM_PER_NODE=0", 9000},
		{none, none, "SLURM_MEM_PER_NODE=lots SLURM_MEM_PER_CPU=99999999999999999", 9000},
		{none, none, "SLURM_MEM_PER_CPU=100", 100 - 3},
		{none, none, "SLURM_MEM_PER_CPU=100 SLURM_CPUS_PER_TASK=4", 400 - 3},
		{none, none, "SLURM_MEM_PER_CPU=100 SLURM_CPUS_PER_TASK=4 SLURM_CPUS_ON_NODE=8", 800 - 3},
		{none, none, "SLURM_MEM_PER_CPU=100 SLURM_JOB_CPUS_PER_NODE=16(x2)", 1600 - 3},
		{none, none, "SLURM_MEM_PER_CPU=100 SLURM_JOB_CPUS_PER_NODE=72(x2),36,48(x3)", 3600 - 3},
		{none, none, "SLURM_MEM_PER_GPU=1000 SLURM_GPUS_ON_NODE=2", 2000 - 3},
		{"209715200", none, "SLURM_MEM_PER_NODE=500", 200 - 40 - 8},
	} {
		limits := fmt.Sprintf("Limit                     Soft Limit           Hard Limit           Units     \n"+
			"Max data size             %-20s unlimited            bytes     \n"+
			"Max stack size            8388608              unlimited            bytes     \n"+
			"Max address space         %-20s unlimited            bytes     \n", c.data, c.addressSpace)
		root := fstest.MapFS{
			"proc/meminfo":     {Data: []byte("MemAvailable:    9216000 kB\n")},
			"proc/self/limits": {Data: []byte(limits)},
			"proc/self/status": {Data: []byte("VmSize:\t 1228800 kB\nVmRSS:\t    3072 kB\nVmData:\t   40960 kB\n")},
		}
		if got := availableIn(root, environment(c.variables)); got != c.wantMiB<<20 {
			t.Errorf("%+v: %d MiB", c, got>>20)
		}
	}
}

func TestAvailableReadsTheEnvironment(t *testing.T) {
	t.Setenv("SLURM_MEM_PER_NODE", "1")
	if _, err := os.Stat("/proc/self/status"); err != nil {
		t.Skip(err)
	}
	if got := Available(); got != 0 {
		t.Errorf("%d bytes are free in a job that is full", got)
	}
}

// Nothing is touched, so the test is small. Growing must not need room for both
// the old array and the new.
func TestAllThatIsAvailableUnderRlimitCanBeHad(t *testing.T) {
	const room = 256 << 20
	usedKiB, known := lookUp(readText(os.DirFS("/"), "/proc/self/status"), "VmData:")
	var old unix.Rlimit
	if !known || os.Getenv("LRINDEX_EMULATOR") != "" || unix.Getrlimit(unix.RLIMIT_DATA, &old) != nil {
		t.Skip("the limit cannot be tried here")
	}
	if err := unix.Setrlimit(unix.RLIMIT_DATA, &unix.Rlimit{Cur: uint64(usedKiB<<10 + room), Max: old.Max}); err != nil {
		t.Skip(err)
	}
	defer unix.Setrlimit(unix.RLIMIT_DATA, &old)
	free := Available()
	if free > room {
		t.Fatalf("%d bytes are available, in a limit that leaves %d", free, room)
	}
	a, err := Make[byte](NewBudget(free), free/2)
	if err != nil {
		t.Fatal(err)
	}
	defer a.Free()
	a.Data[0] = 7
	if err := a.Resize(free); err != nil || a.Data[0] != 7 {
		t.Errorf("growing to %d bytes: %v", free, err)
	}
}
