package storage

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"
)

// IsIndex reports whether path is a regular file that begins with an index's
// magic number. The index may be damaged, or of any version.
func IsIndex(path string) (bool, error) {
	file, _, err := openRegular(path)
	if errors.Is(err, ErrNotIndex) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	defer file.Close()
	head, err := readHead(file)
	return bytes.HasPrefix(head, []byte(magic)), err
}

// openRegular opens a regular file and returns its size. It looks before it
// opens, because opening a named pipe would wait for a writer or disturb one.
func openRegular(path string) (*os.File, int64, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, 0, inFile(path, notIndex("it is "+irregular(info.Mode())+", and an index must be a regular file"))
	}
	// O_NONBLOCK saves os the system calls that would set and clear it.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, 0, err
	}
	info, err := file.Stat()
	if err != nil {
		file.Close()
		return nil, 0, err
	}
	return file, info.Size(), nil
}

// irregular names a kind of file that is not a regular one.
func irregular(mode fs.FileMode) string {
	switch {
	case mode.IsDir():
		return "a folder"
	case mode&fs.ModeNamedPipe != 0:
		return "a pipe"
	case mode&fs.ModeSocket != 0:
		return "a socket"
	}
	return "a device"
}

// readHead returns as much of a header's length as r holds.
func readHead(r io.ReaderAt) ([]byte, error) {
	head := make([]byte, headerSize)
	n, err := r.ReadAt(head, 0)
	if err == io.EOF {
		err = nil
	}
	return head[:n], err
}

// readHeader decodes the header of a file of the given size, or says what the
// file is if it has none.
func readHeader(r io.ReaderAt, size int64) (header, error) {
	head, err := readHead(r)
	if err != nil {
		return header{}, err
	}
	if !bytes.HasPrefix(head, []byte(magic)) {
		return header{}, identify(string(head), io.NewSectionReader(r, 0, size))
	}
	return decodeHeader(head, size)
}

// checkKnown says what a container is if it requires a section whose tag is not
// in known: a part file, whose first section is PART, or else a newer index.
func checkKnown(sections []SectionInfo, known []string) error {
	for _, s := range sections {
		switch {
		case !s.Required || slices.Contains(known, s.Tag):
		case s.Tag == "PART":
			return notIndex("it is one part of a build; join all the parts with lrindex merge")
		default:
			return fmt.Errorf("%w: it requires section %s, which this program does not know; upgrade lrindex", ErrNewerVersion, s.Tag)
		}
	}
	return nil
}

const buildHint = "; make an index of it with lrindex build"

// foreign lists the beginnings of files that people take for an index.
var foreign = []struct{ prefix, what string }{
	{">", "a FASTA file" + buildHint},
	{"@", "a FASTQ or SAM file"},
	{"LOCUS ", "a GenBank file" + buildHint},
	{"ID   ", "an EMBL file" + buildHint},
	{"\x43\x27\x41\x1a", "a .2bit file" + buildHint},
	{"\x1a\x41\x27\x43", "a .2bit file" + buildHint},
	{"##fileformat=VCF", "a VCF file"},
	{"##gff-version", "a GFF file"},
	{"\x28\xb5\x2f\xfd", "zstd data; if it holds an index, decompress it first"},
	{"\xfd7zXZ\x00", "xz data; if it holds an index, decompress it first"},
	{"BZh", "bzip2 data; if it holds an index, decompress it first"},
	{"PK\x03\x04", "a zip archive; if it holds an index, unpack it first"},
	{"version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"},
}

// mangled lists what text-mode transfers make of the magic number.
var mangled = []string{
	"\x89LRI\n\x1a\n",       // CR LF to LF
	"\x89LRI\r\n\x1a\r\n",   // LF to CR LF
	"\x89LRI\r\r\n\x1a\r\n", // the same, blindly
	"\x89LRI\n\n\x1a\n",     // CR to LF
	"\x89LRI\r\r\x1a\r",     // LF to CR
	"\x89LRI\r\x1a\r",       // CR LF to CR
	"\x09LRI\r",             // seven bits
	"\xc2\x89LRI",           // Latin-1 to UTF-8
	"\u2030LRI",             // Windows-1252 to UTF-8
	"\ufffdLRI",             // invalid UTF-8 replaced
}

// identify returns the error for a file that begins with head and not with the
// magic number.
func identify(head string, file *io.SectionReader) error {
	if head == "" {
		return notIndex("the file is empty")
	}
	if strings.HasPrefix(magic, head) {
		return damaged("truncated inside the header")
	}
	for _, prefix := range mangled {
		if strings.HasPrefix(head, prefix) {
			return damaged("its header shows a text-mode transfer; copy the original again in binary mode")
		}
	}
	if len(head) == headerSize {
		if _, err := decodeHeader([]byte(magic+head[len(magic):]), file.Size()); err == nil {
			return damaged("the header's magic number is wrong")
		}
	}
	if inner, ok := gunzipHead(file); ok {
		if strings.HasPrefix(inner, magic) {
			return notIndex("it is a gzipped index; decompress it first, with gunzip")
		}
		return notIndex("it is gzip data that holds " + describe(inner))
	}
	return notIndex("it looks like " + describe(head))
}

func describe(head string) string {
	head = strings.TrimLeft(head, "\ufeff \t\r\n")
	for _, kind := range foreign {
		if strings.HasPrefix(head, kind.prefix) {
			return kind.what
		}
	}
	return "some other kind of file; lrindex build makes an index"
}

// gunzipHead returns the first bytes of what r holds, if r is gzip data.
func gunzipHead(r io.Reader) (string, bool) {
	z, err := gzip.NewReader(io.LimitReader(r, 1<<20))
	if err != nil {
		return "", false
	}
	head := make([]byte, headerSize)
	n, _ := io.ReadFull(z, head) // a short or broken stream is named by what it gave
	return string(head[:n]), true
}

func notIndex(why string) error { return fmt.Errorf("%w: %s", ErrNotIndex, why) }
