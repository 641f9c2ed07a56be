package reader

import (
	"errors"
	"os"
	"testing"

	"github.com/lrindex/lrindex/index"
)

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
