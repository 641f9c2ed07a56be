package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A workspace is a folder whose x.lri is an index of the golden proteins.
type workspace struct {
	t           *testing.T
	dir, target string
	old         []byte
}

func newWorkspace(t *testing.T) workspace {
	skipUnderEmulator(t)
	w := workspace{t: t, dir: t.TempDir()}
	w.target = filepath.Join(w.dir, "x.lri")
	w.expect(0, "", "lrindex", "build", "-o", "x.lri", projectFile(t, "testdata/golden/protein.fa"))
	w.old = w.index()
	return w
}

func projectFile(t *testing.T, name string) string {
	path, err := filepath.Abs(filepath.Join("..", "..", name))
	fatalIf(t, err)
	return path
}

func fatalIf(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (w workspace) command(args ...string) *exec.Cmd {
	c := exec.CommandContext(w.t.Context(), args[0], args[1:]...)
	c.Dir = w.dir
	c.Env = append(c.Environ(), "GORACE=atexit_sleep_ms=0")
	return c
}

// expect runs a command, which must exit with status and print text.
func (w workspace) expect(status int, text string, args ...string) string {
	w.t.Helper()
	c := w.command(args...)
	out, err := c.CombinedOutput()
	if c.ProcessState.ExitCode() != status || !strings.Contains(string(out), text) {
		w.t.Fatalf("%q: %v; want status %d and %q in\n%s", args, err, status, text, out)
	}
	return string(out)
}

func (w workspace) index() []byte {
	data, err := os.ReadFile(w.target)
	fatalIf(w.t, err)
	return data
}

func (w workspace) setIndex(data []byte) { fatalIf(w.t, os.WriteFile(w.target, data, 0o666)) }

func TestWrongFilesAreNamedForWhatTheyAre(t *testing.T) {
	w := newWorkspace(t)
	var gzipped bytes.Buffer
	z := gzip.NewWriter(&gzipped)
	_, err := z.Write(w.old)
	fatalIf(t, errors.Join(err, z.Close()))
	changed := func(at int, to byte) []byte {
		data := bytes.Clone(w.old)
		data[at] = to
		return data
	}
	for text, data := range map[string][]byte{
		"upgrade lrindex": changed(8, 2),
		"gzipped index":   gzipped.Bytes(),
		"FASTA":           []byte(">tiles\nACGT\n"),
		"text-mode":       bytes.ReplaceAll(w.old, []byte("\n"), []byte("\r\n")),
		"empty":           nil,
		"truncated":       w.old[:len(w.old)/2],
		"trailer":         changed(len(w.old)-1, 0),
	} {
		w.setIndex(data)
		w.expect(1, text, "lrindex", "verify", "x.lri")
		if out := w.expect(1, text, "lrindex", "query", "x.lri", "tiles:1"); text == "upgrade lrindex" && strings.Contains(out, "damaged") {
			t.Error(out)
		}
	}
	w.setIndex(changed(64, ^w.old[64]))
	firstTag := w.old[int(w.old[32])|int(w.old[33])<<8:][:4]
	w.expect(1, "section "+string(firstTag), "lrindex", "verify", "x.lri")
}

func TestVerifyTellsWhichRecordDiffers(t *testing.T) {
	w := newWorkspace(t)
	input := projectFile(t, "testdata/golden/protein.fa")
	w.expect(0, "matches", "lrindex", "verify", "x.lri", input)
	text, err := os.ReadFile(input)
	fatalIf(t, err)
	fatalIf(t, os.WriteFile(filepath.Join(w.dir, "other.fa"), bytes.Replace(text, []byte("BZJUO"), []byte("BZJUA"), 1), 0o666))
	if out := w.expect(1, "rare", "lrindex", "verify", "x.lri", "other.fa"); strings.Contains(out, "tiles") {
		t.Errorf("an equal record is reported:\n%s", out)
	}
}
