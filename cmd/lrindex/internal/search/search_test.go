package search

import (
	"io"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
)

func TestProgressStartsOnlyOnceAScanLasts(t *testing.T) {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	defer func(stderr *os.File) { os.Stderr = stderr }(os.Stderr)
	os.Stderr = log
	synctest.Test(t, func(t *testing.T) {
		report, stop := new(Flags).Progress(row.NewWriter(io.Discard, row.BED))
		defer stop()
		report(1, 10)
		time.Sleep(time.Minute) // A display that was open would log in this time.
		report(2, 10)
		report(6, 10)
		time.Sleep(11 * time.Second)
	})
	const want = "lrindex: searching 60%, about 10s left\n"
	if got, err := os.ReadFile(log.Name()); string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
