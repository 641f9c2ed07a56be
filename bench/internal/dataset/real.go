package dataset

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"github.com/lrindex/lrindex/builder/input"
	"github.com/lrindex/lrindex/index"
)

// A Source is real data that a Debian package installs.
type Source struct {
	Name     string
	alphabet index.Alphabet
	pattern  string
}

// The real data.
var (
	ChrX     = Source{"chrX", index.DNA, "/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz"}
	Contigs  = Source{"contigs", index.DNA, "/usr/share/doc/smalt/test/data/contigs.fa.gz"}
	Strains  = Source{"strains", index.DNA, "/usr/share/doc/ragout/examples/*/references/*.fasta.gz"}
	Proteins = Source{"proteins", index.Protein, "/usr/share/doc/mmseqs2/example-data/DB.fasta.gz"}
)

// Sources lists the real data.
var Sources = []Source{ChrX, Contigs, Strains, Proteins}

// Real returns a source, or the user's file in its place, cut to the Scale.
func (s Store) Real(source Source) (Input, error) {
	paths, name := []string{s.Files[source.Name]}, filepath.Base(s.Files[source.Name])
	if paths[0] == "" {
		paths, _ = filepath.Glob(source.pattern) // the patterns are well formed
		name = source.Name
	}
	if len(paths) == 0 {
		return Input{}, fmt.Errorf("%s is missing; give --%s FILE, or run:\n"+
			"apt-get install smalt-examples ragout-examples mmseqs2-examples", source.pattern, source.Name)
	}
	version := crc32.NewIEEE() // so that a changed file is unpacked again
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return Input{}, err
		}
		fmt.Fprintln(version, path, info.Size(), info.ModTime().UnixNano())
	}
	path, err := s.file(fmt.Sprintf("%s-%08x", source.Name, version.Sum32()), func(w io.Writer) error {
		return concatenate(w, paths)
	})
	in := Input{name, path, source.alphabet}
	size, sizeErr := in.Size()
	if err = cmp.Or(err, sizeErr); err != nil {
		return Input{}, err
	}
	return s.Prefix(in, s.Scaled(size))
}

// concatenate puts a line end between files, since some lack their last one.
func concatenate(w io.Writer, paths []string) error {
	for i, path := range paths {
		if i > 0 {
			if _, err := io.WriteString(w, "\n"); err != nil {
				return err
			}
		}
		if err := decompress(w, path); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

func decompress(w io.Writer, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	r := input.NewReader(f, 1)
	defer r.Close()
	_, err = io.Copy(w, r)
	return err
}
