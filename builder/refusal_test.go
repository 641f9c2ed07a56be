package builder

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lrindex/lrindex/index"
)

const tinyFASTA = ">a\nGATTACAGATTACA\n"

// fileWith returns the path of a file with that content, alone in a new folder.
func fileWith(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func checkUntouched(t *testing.T, path, content string) {
	t.Helper()
	got, err := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if err != nil || string(got) != content || len(entries) != 1 {
		t.Errorf("the file changed, or is not alone among %v: %v", entries, err)
	}
}

func TestWrongOptions(t *testing.T) {
	input, output := []string{fileWith(t, tinyFASTA)}, filepath.Join(t.TempDir(), "out")
	for _, o := range []Options{{Threads: -1}, {Memory: -1}, {Alphabet: 9}, {Alphabet: index.Bytes, BothStrands: true}} {
		if _, err := Build(t.Context(), output, input, o); !errors.Is(err, ErrOptions) {
			t.Errorf("%+v: %v", o, err)
		}
	}
	for _, inputs := range [][]string{nil, {"-", "-"}} {
		if _, err := Build(t.Context(), output, inputs, Options{}); !errors.Is(err, ErrOptions) {
			t.Errorf("inputs %q: %v", inputs, err)
		}
	}
}

func TestBothStrandsNeedDNA(t *testing.T) {
	for _, input := range []string{">p\nMEEPQSDPSVEPPLSQETF\n", "plain text"} {
		_, _, err := BuildBytes(t.Context(), "input", []byte(input), Options{BothStrands: true})
		if err == nil || !strings.Contains(err.Error(), "only DNA has both strands") {
			t.Errorf("%q: %v", input, err)
		}
	}
}

func TestWrongPathsFailBeforeReading(t *testing.T) {
	folder := t.TempDir()
	missing := filepath.Join(folder, "no", "such")
	o := Options{Stdin: iotest.ErrReader(errors.New("it was read"))}
	if _, err := Build(t.Context(), missing, []string{"-"}, o); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an output in no folder: %v", err)
	}
	if _, err := Build(t.Context(), filepath.Join(folder, "out"), []string{"-", missing}, o); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing second input: %v", err)
	}
}

func TestNeverOverwritesAnInput(t *testing.T) {
	input, links := fileWith(t, tinyFASTA), t.TempDir()
	names := []string{input}
	for name, link := range map[string]func(string, string) error{"hard": os.Link, "symbolic": os.Symlink} {
		if path := filepath.Join(links, name); link(input, path) == nil {
			names = append(names, path)
		}
	}
	stdin, err := os.Open(input)
	if err != nil {
		t.Fatal(err)
	}
	defer stdin.Close()
	for _, output := range names {
		for _, name := range append(names, "-") {
			_, err := Build(t.Context(), output, []string{name}, Options{Force: true, Stdin: stdin})
			if err == nil || !strings.Contains(err.Error(), "same file") {
				t.Errorf("from %s to %s: %v", name, output, err)
			}
		}
	}
	checkUntouched(t, input, tinyFASTA)
}

func TestOnlyForceReplacesOtherFiles(t *testing.T) {
	inputs, output := []string{fileWith(t, tinyFASTA)}, fileWith(t, "notes")
	if _, err := Build(t.Context(), output, inputs, Options{}); !errors.Is(err, ErrExists) {
		t.Errorf("without Force: %v", err)
	}
	checkUntouched(t, output, "notes")
	for _, o := range []Options{{Force: true}, {Lean: true}} {
		if _, err := Build(t.Context(), output, inputs, o); err != nil {
			t.Fatalf("%+v: %v", o, err)
		}
		want, _ := buildString(t, tinyFASTA, o)
		checkUntouched(t, output, string(want))
	}
}

func TestCancelKeepsTheOldIndex(t *testing.T) {
	old, _ := buildString(t, tinyFASTA, Options{})
	output, input := fileWith(t, string(old)), randomDNA(6, 5000)
	for _, o := range []Options{{Threads: 1}, {Threads: 2}, {FullSorter: true}} {
		for stage := Reading; stage <= Writing; stage++ {
			ctx, cancel := context.WithCancel(t.Context())
			o.Progress = func(p Progress) {
				if p.Stage == stage {
					cancel()
				}
			}
			_, err := BuildFrom(ctx, output, "input", strings.NewReader(input), o)
			if cancel(); !errors.Is(err, context.Canceled) {
				t.Errorf("cancelled while %v: %v", stage, err)
			}
			checkUntouched(t, output, string(old))
		}
	}
}

func TestCancelWhileWaitingOnAPipe(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		io.WriteString(w, tinyFASTA) // It returns once the build has read this.
		cancel()
	}()
	if _, err := BuildFrom(ctx, filepath.Join(t.TempDir(), "out"), "pipe", r, Options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
