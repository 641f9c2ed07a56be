// Package dataset provides the benchmark's inputs as uncompressed files, and
// keeps them in a folder from one run to the next.
package dataset

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/lrindex/lrindex/index"
)

// An Input is a file to index: FASTA, unless its alphabet is index.Bytes.
type Input struct {
	Name     string // for tables
	Path     string
	Alphabet index.Alphabet
}

// A Store makes inputs.
type Store struct {
	Dir   string
	Scale float64           // the fraction of each input to use, up to 1
	Files map[string]string // the user's files, by the name of the data they replace
}

// Scaled applies the Scale to n.
func (s Store) Scaled(n int64) int64 { return max(1, int64(float64(n)*s.Scale)) }

// file returns the path of the named file, and has fill write it if it is not
// there. A file appears only when it is whole.
func (s Store) file(name string, fill func(w io.Writer) error) (string, error) {
	path := filepath.Join(s.Dir, name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	f, err := os.CreateTemp(s.Dir, name+".*.part")
	if err != nil {
		return "", err
	}
	defer os.Remove(f.Name())
	w := bufio.NewWriterSize(f, 1<<20)
	// Syncing now keeps the writing from disturbing a measurement later.
	if err := errors.Join(fill(w), w.Flush(), f.Sync(), f.Close()); err != nil {
		return "", fmt.Errorf("making %s: %w", path, err)
	}
	return path, os.Rename(f.Name(), path)
}

// derive makes the file that convert writes when given in.
func (s Store) derive(in Input, suffix string, convert func(w io.Writer, r *bufio.Reader) error) (Input, error) {
	path, err := s.file(filepath.Base(in.Path)+"."+suffix, func(w io.Writer) error {
		f, err := os.Open(in.Path)
		if err != nil {
			return err
		}
		defer f.Close()
		return convert(w, bufio.NewReaderSize(f, 1<<20))
	})
	in.Path = path
	return in, err
}

// Size returns the size of in's file.
func (in Input) Size() (int64, error) {
	info, err := os.Stat(in.Path)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

// Prefix returns the first n bytes of in's file, or in if it has no more.
func (s Store) Prefix(in Input, n int64) (Input, error) {
	if size, err := in.Size(); err != nil || size <= n {
		return in, err
	}
	return s.derive(in, fmt.Sprint(n), func(w io.Writer, r *bufio.Reader) error {
		_, err := io.CopyN(w, r, n)
		return err
	})
}

// Letters returns in's sequence as bytes, without headers or line ends: the form
// of the paper's texts. A file that is not FASTA is taken as it is.
func (s Store) Letters(in Input) (Input, error) {
	in.Alphabet = index.Bytes
	return s.derive(in, "letters", func(w io.Writer, r *bufio.Reader) error {
		if first, _ := r.Peek(1); string(first) != ">" {
			_, err := io.Copy(w, r)
			return err
		}
		lines := bufio.NewScanner(r)
		lines.Buffer(nil, math.MaxInt)
		for lines.Scan() {
			if !bytes.HasPrefix(lines.Bytes(), []byte(">")) {
				if _, err := w.Write(lines.Bytes()); err != nil {
					return err
				}
			}
		}
		return lines.Err()
	})
}
