package builder_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/lrindex/lrindex/builder"
)

// indexOf returns a golden input's path, and the bytes of its index.
func indexOf(t *testing.T, name string) (path string, file []byte) {
	path = filepath.Join("..", "testdata", "golden", name)
	input, err := os.ReadFile(path)
	if err == nil {
		file, _, err = builder.BuildBytes(t.Context(), name, input, builder.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return path, file
}

// onlyFile returns the content of path, which must be alone in its folder.
func onlyFile(t *testing.T, path string) []byte {
	t.Helper()
	entries, _ := os.ReadDir(filepath.Dir(path))
	data, err := os.ReadFile(path)
	if err != nil || len(entries) != 1 {
		t.Fatalf("the folder holds %v; reading gives %v", entries, err)
	}
	return data
}

func TestCancelAtEveryReport(t *testing.T) {
	_, old := indexOf(t, "protein.fa")
	input, _ := indexOf(t, "dna.fa")
	path := filepath.Join(t.TempDir(), "x.lri")
	for _, full := range []bool{false, true} {
		for at, reached := 1, true; reached; at++ {
			if err := os.WriteFile(path, old, 0o666); err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithCancel(t.Context())
			reports := 0
			_, err := builder.Build(ctx, path, []string{input}, builder.Options{FullSorter: full, Progress: func(builder.Progress) {
				if reports++; reports == at {
					cancel()
				}
			}})
			cancel()
			reached = reports >= at
			if errors.Is(err, context.Canceled) != reached || bytes.Equal(onlyFile(t, path), old) != reached {
				t.Fatalf("cancelled at report %d of %d: error %v, or the wrong index is left", at, reports, err)
			}
			if !reached {
				t.Logf("%d cancellations", at-1)
			}
			if testing.Short() {
				at += 9
			}
		}
	}
}

func TestRivalBuildsLeaveOneWholeIndex(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot replace a file that the rival has open")
	}
	first, firstFile := indexOf(t, "protein.fa")
	second, secondFile := indexOf(t, "bytes.bin")
	path := filepath.Join(t.TempDir(), "x.lri")
	for range 5 {
		var writing, group sync.WaitGroup
		writing.Add(2)
		for _, input := range []string{first, second} {
			arrive := sync.OnceFunc(writing.Done)
			group.Go(func() {
				defer arrive()
				_, err := builder.Build(t.Context(), path, []string{input}, builder.Options{Progress: func(p builder.Progress) {
					if p.Stage == builder.Writing {
						arrive()
						writing.Wait()
					}
				}})
				if err != nil {
					t.Error(err)
				}
			})
		}
		group.Wait()
		if got := onlyFile(t, path); !slices.Equal(got, firstFile) && !slices.Equal(got, secondFile) {
			t.Fatal("the index is neither build's")
		}
	}
}
