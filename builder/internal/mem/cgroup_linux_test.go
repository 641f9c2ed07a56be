package mem

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestAvailableIn(t *testing.T) {
	const (
		meminfo = "MemTotal: 9000 kB\nMemFree: 10 kB\nMemAvailable: 8000 kB\n"
		v1      = "35 31 0:32 / /cg/cpu rw - cgroup cgroup rw,cpu\n36 31 0:33 / /cg/memory rw shared:9 - cgroup cgroup rw,memory\n"
		v2      = "41 31 0:38 / /cg rw - cgroup2 cgroup2 rw,nsdelegate\n"
	)
	for name, c := range map[string]struct {
		groups, mounts string
		files          map[string]string
		want           int64
	}{
		"no cgroups": {want: 8000 << 10},
		"v1": {"5:cpu:/other\n4:memory:/job\n", v1, map[string]string{
			"cg/memory/memory.limit_in_bytes":     "9223372036854771712\n",
			"cg/memory/job/memory.limit_in_bytes": "1000\n",
			"cg/memory/job/memory.usage_in_bytes": "900\n",
			"cg/memory/job/memory.stat":           "active_file 1\ntotal_active_file 200\ntotal_inactive_file 300\n",
		}, 600},
		"v1 in a container": {"4:memory:/docker/c1\n", "36 31 0:33 /docker/c1 /cg ro - cgroup cgroup rw,memory\n", map[string]string{
			"cg/memory.limit_in_bytes": "1000\n",
			"cg/memory.usage_in_bytes": "100\n",
		}, 900},
		"v2 limited by an ancestor": {"0::/a/b\n", v2, map[string]string{
			"cg/a/b/memory.max":   "max\n",
			"cg/a/memory.max":     "5000\n",
			"cg/a/memory.current": "4000\n",
			"cg/a/memory.stat":    "anon 3000\nactive_file 400\ninactive_file 600\n",
		}, 2000},
		"v1 limited by an ancestor that is not mounted": {"4:memory:/job/step\n", "36 31 0:33 /job/step /cg ro - cgroup cgroup rw,memory\n", map[string]string{
			"cg/memory.limit_in_bytes": "9223372036854771712\n",
			"cg/memory.usage_in_bytes": "100\n",
			"cg/memory.stat":           "hierarchical_memory_limit 3000\nhierarchical_memsw_limit 9000\n",
		}, 2900},
		"escapes in a mount": {`0::/a\x2db c/d` + "\n", `41 31 0:38 /a\134x2db\040c /my\040cg rw - cgroup2 cgroup2 rw` + "\n", map[string]string{
			"my cg/d/memory.max": "4000\n",
		}, 4000},
		"v2 with slab": {"0::/\n", v2, map[string]string{
			"cg/memory.max":     "5000\n",
			"cg/memory.current": "4000\n",
			"cg/memory.stat":    "slab 3500\nslab_unreclaimable 500\nslab_reclaimable 3000\n",
		}, 4000},
		"v2 throttled": {"0::/\n", v2, map[string]string{"cg/memory.max": "5000\n", "cg/memory.high": "700\n"}, 700},
		"v2 overdrawn": {"0::/\n", v2, map[string]string{"cg/memory.max": "50\n", "cg/memory.current": "60\n"}, 0},
		"v2 roomy":     {"0::/\n", v2, map[string]string{"cg/memory.max": "99999999999\n"}, 8000 << 10},
	} {
		root := fstest.MapFS{
			"proc/meminfo":        {Data: []byte(meminfo)},
			"proc/self/cgroup":    {Data: []byte(c.groups)},
			"proc/self/mountinfo": {Data: []byte(c.mounts)},
		}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := availableIn(root, environment("")); got != c.want {
			t.Errorf("%s: %d bytes, want %d", name, got, c.want)
		}
	}
	if got := availableIn(fstest.MapFS{}, environment("")); got != math.MaxInt64 {
		t.Errorf("without /proc: %d bytes", got)
	}
}
