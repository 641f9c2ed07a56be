package dataset

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestForms(t *testing.T) {
	const fasta = ">a\nACGT\r\nAC\n>b\nGGGG\n"
	own := filepath.Join(t.TempDir(), "own.fa")
	s := Store{Dir: t.TempDir(), Scale: 1, Files: map[string]string{ChrX.Name: own}}
	load := func(content string) (Input, error) {
		if err := os.WriteFile(own, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		return s.Real(ChrX)
	}
	holds := func(want string) func(Input, error) Input {
		return func(in Input, err error) Input {
			t.Helper()
			if got, _ := os.ReadFile(in.Path); err != nil || string(got) != want || in.Name != "own.fa" {
				t.Fatalf("%s holds %q, error %v; want %q", in.Name, got, err, want)
			}
			return in
		}
	}
	in := holds(fasta)(load(fasta))
	letters := holds("ACGTACGGGG")(s.Letters(in))
	holds("ACG")(s.Prefix(letters, 3))
	holds("ACGTACGGGG")(s.Prefix(letters, 100))

	plain := holds("text\n>x\n")(load("text\n>x\n"))
	holds("text\n>x\n")(s.Letters(plain))
	s.Scale = 0.5
	holds("text")(s.Real(ChrX))
}

func TestMissingDataNamesThePackages(t *testing.T) {
	_, err := Store{}.Real(Source{Name: "x", pattern: filepath.Join(t.TempDir(), "*.gz")})
	if err == nil || !strings.Contains(err.Error(), "apt-get install smalt-examples") {
		t.Errorf("got %v", err)
	}
}

func TestAFailedFileIsNotKept(t *testing.T) {
	s := Store{Dir: t.TempDir()}
	_, err := s.file("x", func(io.Writer) error { return io.ErrUnexpectedEOF })
	if left, _ := os.ReadDir(s.Dir); !errors.Is(err, io.ErrUnexpectedEOF) || len(left) > 0 {
		t.Errorf("got %v, and left %v", err, left)
	}
}
