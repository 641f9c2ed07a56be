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

	// The keys in memory.stat of the least limit among the ancestors, which a
	// container may not have mounted, and of what the kernel can reclaim. Version
	// 1 does not say how much of its slab that is.
	inherited   string
	reclaimable []string
}

var controllers = []controller{
	{
		fsType: "cgroup", name: "memory", limits: []string{"memory.limit_in_bytes"}, usage: "memory.usage_in_bytes",
		inherited: "hierarchical_memory_limit", reclaimable: []string{"total_active_file", "total_inactive_file"},
	},
	{
		fsType: "cgroup2", limits: []string{"memory.max", "memory.high"}, usage: "memory.current",
		reclaimable: []string{"active_file", "inactive_file", "slab_reclaimable"},
	},
}

// freeInCgroups returns the least that the process's cgroups and their ancestors
// have free.
func freeInCgroups(root fs.FS) int64 {
	free := int64(math.MaxInt64)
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
		top, point := unescape(mount[3]), unescape(mount[4])
		below, ok := strings.CutPrefix(group+"/", strings.TrimSuffix(top, "/")+"/")
		if !ok {
			continue
		}
		dirs = append(dirs, point)
		for dir := path.Clean("/" + below); dir != "/"; dir = path.Dir(dir) {
			dirs = append(dirs, point+dir)
		}
	}
	return dirs
}

// unescape decodes a path in mountinfo, where the kernel writes these four
// characters in octal. The names that systemd gives to cgroups have backslashes.
func unescape(path string) string {
	return strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace(path)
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
	stat := readText(root, dir+"/memory.stat")
	limit, ok := lookUp(stat, c.inherited)
	if !ok {
		limit = math.MaxInt64
	}
	for _, file := range c.limits {
		if n, ok := readNumber(root, dir+"/"+file); ok {
			limit = min(limit, n)
		}
	}
	if limit > math.MaxInt64/2 { // Version 1 writes "no limit" as a huge number.
		return math.MaxInt64
	}
	used, _ := readNumber(root, dir+"/"+c.usage)
	for _, key := range c.reclaimable {
		n, _ := lookUp(stat, key)
		used -= n
	}
	return limit - max(used, 0)
}

func readNumber(root fs.FS, name string) (int64, bool) {
	n, err := strconv.ParseInt(strings.TrimSpace(readText(root, name)), 10, 64)
	return n, err == nil
}
