package reader

import (
	"bytes"
	"errors"
	"os"
	"runtime/debug"
	"testing"

	"github.com/lrindex/lrindex/index"
)

func TestGuardRestoresTheSetting(t *testing.T) {
	file, err := os.ReadFile("../testdata/golden/dna.lri")
	if err != nil {
		t.Fatal(err)
	}
	loaded, loadErr := Load(file)
	cached, cacheErr := OpenReaderAt(bytes.NewReader(file), int64(len(file)), ReaderAtOptions{})
	if err := errors.Join(loadErr, cacheErr); err != nil {
		t.Fatal(err)
	}
	for _, ix := range []*Index{loaded, loaded, cached, cached} { // open, and then closed
		ix.read(func(*index.View) {
			if !debug.SetPanicOnFault(true) {
				t.Error("a fault in the query would crash")
			}
		})
		if debug.SetPanicOnFault(false) {
			t.Error("the caller's own faults would no longer crash")
		}
		ix.Close()
	}
}

// The query below stands for one on another goroutine, which Close overtakes.
func TestLoadCloseAndReuse(t *testing.T) {
	file, err := os.ReadFile("../testdata/golden/dna.lri")
	if err != nil {
		t.Fatal(err)
	}
	ix, err := Load(file)
	if err != nil {
		t.Fatal(err)
	}
	var before, after [20]byte
	err = ix.read(func(v *index.View) {
		v.Sequence(before[:], 0)
		ix.Close()
		for _, s := range ix.Info().Sections {
			if s.Tag == "SEQU" {
				clear(file[s.Offset:][:s.Size])
			}
		}
		v.Sequence(after[:], 0)
	})
	if before == after || !errors.Is(err, ErrClosed) {
		t.Errorf("the query read %s and then %s, and gives %v", before, after, err)
	}
}
