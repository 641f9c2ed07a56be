package storage

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// part is a section to be written.
type part struct {
	tag      string
	required bool
	data     []byte
}

var known = []string{"ONE ", "NONE", "MANY", "EVEN"}

// sample returns sections of every shape: short, empty, several blocks and a
// tail, and exactly one block.
func sample(seed byte) []part {
	random := func(n int) []byte {
		b := make([]byte, n)
		rand.NewChaCha8([32]byte{seed, byte(n)}).Read(b)
		return b
	}
	return []part{
		{"ONE ", true, random(5)},
		{"NONE", true, nil},
		{"MANY", false, random(2*BlockSize + 100)},
		{"EVEN", true, random(BlockSize)},
	}
}

func fill(w *Writer, parts []part) error {
	for _, p := range parts {
		s, err := w.Add(p.tag, p.required, int64(len(p.data)))
		if err != nil {
			return err
		}
		if _, err := s.WriteAt(p.data, 0); err != nil {
			return err
		}
	}
	return nil
}

func commit(t testing.TB, w *Writer, parts []part) {
	t.Helper()
	must(t, fill(w, parts))
	_, err := w.Commit(t.Context())
	must(t, err)
}

func encode(t testing.TB, parts []part) []byte {
	t.Helper()
	w := NewBuffer()
	commit(t, w, parts)
	return w.Bytes()
}

func save(t testing.TB, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "x.lri")
	must(t, os.WriteFile(path, data, 0o666))
	return path
}

func open(t testing.TB, path string) *File {
	t.Helper()
	f, err := Open(path, known)
	must(t, err)
	t.Cleanup(func() { f.Close() })
	return f
}

// readSection copies a section as a query would, checking each block once.
func readSection(f *File, tag string) (data []byte, err error) {
	err = f.Read(func() error {
		s, ok := f.Section(tag)
		if !ok {
			return ErrClosed
		}
		for block := range int(blockCount(int64(len(s.Data)))) {
			if s.Checked[block/32].Load()>>(block%32)&1 != 0 {
				continue
			}
			if err := s.Check(block); err != nil {
				return err
			}
		}
		data = append(data, s.Data...)
		return nil
	})
	return data, err
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantError checks that err is target, if that is not nil, and contains text.
func wantError(t testing.TB, err, target error, text string) {
	t.Helper()
	if err == nil || target != nil && !errors.Is(err, target) || !strings.Contains(err.Error(), text) {
		t.Fatalf("error = %v; want %v with %q", err, target, text)
	}
}

// wantAlone checks that the file holds data and is the only one in its folder.
func wantAlone(t *testing.T, path string, data []byte) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	if string(got) != string(data) {
		t.Errorf("%s does not hold the expected bytes", path)
	}
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}
