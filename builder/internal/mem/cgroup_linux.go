package mem

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A controller names the memory files of one version of cgroups.
type controller struct {
	fsType string
	name   string // in /proc/self/cgroup and the mount's options; v2 has none
	limits []string
	usage  string
	cache  []string // the keys in memory.stat of what the kernel can reclaim
}

var controllers = []controller{
	{"cgroup", "memory", []string{"memory.limit_in_bytes"}, "memory.usage_in_bytes", []string{"total_active_file", "total_inactive_file"}},
	{"cgroup2", "", []string{"memory.max", "memory.high"}, "memory.current", []string{"active_file", "inactive_file"}},
}

// availableIn returns the least that the machine, the process's cgroups and
// their ancestors have free, according to the file system at root.
func availableIn(root fs.FS) int64 {
	free := int64(math.MaxInt64)
	if kib, ok := lookUp(readText(root, "/proc/meminfo"), "MemAvailable:"); ok {
		free = kib << 10
	}
	groups, mounts := readText(root, "/proc/self/cgroup"), readText(root, "/proc/self/mountinfo")
	for _, c := range controllers {
		for _, dir := range c.folders(groups, mounts) {
			free = min(free, c.free(root, dir))
		}
	}
	return free
}

// folders returns the folder of the process's cgroup, and those of the
// ancestors that are mounted.
func (c controller) folders(groups, mounts string) (dirs []string) {
	group, ok := c.group(groups)
	if !ok {
		return nil
	}
	for line := range strings.Lines(mounts) {
		// A line is "id parent device root point ... - type source options".
		before, after, _ := strings.Cut(line, " - ")
		mount, kind := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(kind) < 3 || kind[0] != c.fsType || c.name != "" && !c.namedIn(kind[2]) {
			continue
		}
		below, ok := strings.CutPrefix(group+"/", strings.TrimSuffix(mount[3], "/")+"/")
		if !ok {
			continue
		}
		dirs = append(dirs, mount[4])
		for dir := path.Clean("/" + below); dir != "/"; dir = path.Dir(dir) {
			dirs = append(dirs, mount[4]+dir)
		}
	}
	return dirs
}

// group finds the process's cgroup among lines of "id:controllers:path".
func (c controller) group(groups string) (string, bool) {
	for line := range strings.Lines(groups) {
		if f := strings.SplitN(strings.TrimSpace(line), ":", 3); len(f) == 3 && c.namedIn(f[1]) {
			return f[2], true
		}
	}
	return "", false
}

func (c controller) namedIn(list string) bool {
	return slices.Contains(strings.Split(list, ","), c.name)
}

// free returns what the cgroup in dir may still take.
func (c controller) free(root fs.FS, dir string) int64 {
	limit := int64(math.MaxInt64)
	for _, file := range c.limits {
		if n, ok := readNumber(root, dir+"/"+file); ok {
			limit = min(limit, n)
		}
	}
	if limit > math.MaxInt64/2 { // Version 1 writes "no limit" as a huge number.
		return math.MaxInt64
	}
	used, _ := readNumber(root, dir+"/"+c.usage)
	stat := readText(root, dir+"/memory.stat")
	for _, key := range c.cache {
		cached, _ := lookUp(stat, key)
		used -= cached
	}
	return max(limit-max(used, 0), 0)
}

// readText returns "" for a file that cannot be read.
func readText(root fs.FS, name string) string {
	data, _ := fs.ReadFile(root, strings.TrimPrefix(name, "/"))
	return string(data)
}

func readNumber(root fs.FS, name string) (int64, bool) {
	n, err := strconv.ParseInt(strings.TrimSpace(readText(root, name)), 10, 64)
	return n, err == nil
}

// lookUp finds a number among lines of "key number".
func lookUp(table, key string) (int64, bool) {
	for line := range strings.Lines(table) {
		if f := strings.Fields(line); len(f) >= 2 && f[0] == key {
			n, err := strconv.ParseInt(f[1], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
