package pipeline

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestPipeline(t *testing.T) {
	dir := t.TempDir()
	program, input := filepath.Join(dir, "pipeline"), filepath.Join(dir, "input")
	if testing.Short() {
		t.Skip("compiles C++")
	}
	if err := Compile(program); err != nil {
		t.Skip(err)
	}
	for _, c := range []struct {
		alphabet, input string
		llrc            [][2]int64 // start and length
	}{
		{"bytes", "aaababaabaaabaaab", [][2]int64{{0, 5}, {4, 4}, {6, 7}, {9, 5}, {10, 7}}}, // the paper's
		{"bytes", "abc", nil},
		{"dna", ">a C\nNNAC\nNNG\n>empty\n>b\nacnng\n", [][2]int64{{2, 2}, {6, 1}, {9, 2}, {13, 1}}},
		{"protein", ">a\nMKXW\n>b\nMKXW*\n", [][2]int64{{0, 2}, {3, 1}, {5, 2}, {8, 1}}},
	} {
		want := newDigest()
		for _, llr := range c.llrc {
			want.add(llr[0], llr[1])
		}
		if err := os.WriteFile(input, []byte(c.input), 0o666); err != nil {
			t.Fatal(err)
		}
		output, err := exec.Command(program, c.alphabet, input).Output()
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Parse(string(output)); err != nil || got.LLRc != want {
			t.Errorf("%q: got %v, error %v; want %v", c.input, got.LLRc, err, want)
		}
	}
}

func TestThrough(t *testing.T) {
	r, err := Parse("stage read 0.5 10\nstage SA 2 50\nstage Rank 1 90\nllrc 5 77\n")
	if got, want := r.Through("SA"), (Stage{"SA", 2.5, 50}); err != nil || got != want {
		t.Errorf("got %v, error %v; want %v", got, err, want)
	}
	if _, err := Parse("stage read 0.5 10\n"); err == nil {
		t.Error("accepted output that was cut short")
	}
}
