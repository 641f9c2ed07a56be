package part

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// ErrNotPart is wrapped by the error for a file that is something else.
var ErrNotPart = errors.New("not a part of a build")

// A File is an open part. Its owner must Close it.
type File struct {
	Header
	Comparison Comparison
	Path       string
	Info       fs.FileInfo

	stream *storage.Stream
	rows   []stripeRow
}

// Open opens a part, and reads and checks its section PART.
func Open(path string) (*File, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err)) // less the word "stat"
	}
	if isContainer, err := storage.IsIndex(path); err != nil {
		return nil, err
	} else if !isContainer {
		return nil, fmt.Errorf("%s: %w, or its first bytes are damaged", path, ErrNotPart)
	}
	stream, err := storage.OpenStream(path, append(index.Tags(), tagHeader, tagText, tagLLRs, tagGenomes, tagSpans))
	if err != nil {
		return nil, asPart(path, err)
	}
	f := &File{Path: path, Info: info, stream: stream}
	if err := f.readHeader(); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close closes the file.
func (f *File) Close() { _ = f.stream.Close() } // Nothing was written, so nothing can be lost.

func (f *File) readHeader() error {
	section, ok := f.stream.Section(tagHeader)
	if !ok {
		return fmt.Errorf("%s: %w: it is a whole index", f.Path, ErrNotPart)
	}
	data, err := f.read(tagHeader, 0, make([]byte, 2*storage.BlockSize)) // enough for 256 stripes
	if err != nil {
		return err
	}
	if len(data) >= 2 && le.Uint16(data) > layoutVersion {
		return fmt.Errorf("%s: a part of a newer format; merge it with the lrindex that built it", f.Path)
	}
	r := bytes.NewReader(data)
	if binary.Read(r, le, &f.Header) != nil || f.Layout != layoutVersion || !f.valid() {
		return f.damaged(tagHeader)
	}
	f.rows = make([]stripeRow, f.stripes()+1)
	if binary.Read(r, le, f.rows) != nil || section.Size != int64(binary.Size(f.Header)+binary.Size(f.rows)) {
		return f.damaged(tagHeader)
	}
	var before stripeRow
	for _, row := range f.rows {
		if row.Offset < before.Offset || !within(row.Reach, before.Reach, f.Len-1) {
			return f.damaged(tagHeader)
		}
		before = row
	}
	text, _ := f.stream.Section(tagText)
	llrs, _ := f.stream.Section(tagLLRs)
	if f.rows[0] != (stripeRow{}) || text.Size != f.textSlice().Len() || llrs.Size != before.Offset {
		return f.damaged(tagHeader)
	}
	return f.readComparison()
}

// read is storage.Stream.ReadBlocks.
func (f *File) read(tag string, block int64, buffer []byte) ([]byte, error) {
	data, err := f.stream.ReadBlocks(tag, block, buffer)
	return data, asPart(f.Path, err)
}

// damaged is the error for a section that has the right checksums, but is wrong.
func (f *File) damaged(tag string) error {
	return damageError{f.Path, "section " + tag + " contradicts itself or the others"}
}

// asPart turns storage's error for a damaged index into one for a damaged part.
func asPart(path string, err error) error {
	var cause interface{ Damage() string }
	if errors.As(err, &cause) {
		return damageError{path, cause.Damage()}
	}
	return err
}

type damageError struct{ path, damage string }

func (e damageError) Unwrap() error { return storage.ErrDamaged }

func (e damageError) Error() string {
	return e.path + ": damaged part: " + e.damage + "; build this part again"
}
