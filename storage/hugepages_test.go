package storage

import (
	"bytes"
	"os"
	"slices"
	"testing"
)

func TestHugePagesAreCachedBeforeTheyAreWritten(t *testing.T) {
	parts := sample(1)
	parts[2].data = bytes.Repeat([]byte("0123456789"), 5*hugePage/2/10)
	var cached []int64
	sys := host
	sys.hasHugePages = func(*os.File) bool { return true }
	sys.cacheHugePage = func(f *os.File, offset int64) {
		cached = append(cached, offset)
		host.cacheHugePage(f, offset)
	}
	sys.write = func(f *os.File, p []byte, offset int64) (int, error) {
		if len(p) > hugePage && !slices.Equal(cached, []int64{0, hugePage}) {
			t.Errorf("a section of two and a half huge pages is written after those at %v were cached", cached)
		}
		return host.write(f, p, offset)
	}
	path := save(t, nil)
	commit(t, create(t, path, sys), parts)
	wantAlone(t, path, encode(t, parts))
}
