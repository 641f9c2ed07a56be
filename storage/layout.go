package storage

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"
)

const (
	// Version is the format version written, and the newest one read.
	Version = 1
	// BlockSize is the number of a section's bytes that one checksum covers.
	BlockSize = 4096
)

const (
	magic       = "\x89LRI\r\n\x1a\n"
	headerSize  = 64
	entrySize   = 32
	trailerSize = 8
	sumSize     = 8
	tagSize     = 4
	alignment   = 64
	maxSections = 1024

	flagRequired = 1
)

var le = binary.LittleEndian

func align(offset int64) int64 { return (offset + alignment - 1) &^ (alignment - 1) }

func blockCount(size int64) int64 { return (size + BlockSize - 1) / BlockSize }

// header is the start of the file. Through the checksum table, its own
// checksum depends on every byte of every section.
type header struct {
	sections     uint32
	length       int64
	table        int64 // offset of the checksum table
	directory    int64 // offset of the directory
	tableSum     uint64
	directorySum uint64
}

func (h header) encode() []byte {
	b := append(make([]byte, 0, headerSize), magic...)
	b = le.AppendUint32(b, Version)
	b = le.AppendUint32(b, h.sections)
	b = le.AppendUint64(b, uint64(h.length))
	b = le.AppendUint64(b, uint64(h.table))
	b = le.AppendUint64(b, uint64(h.directory))
	b = le.AppendUint64(b, h.tableSum)
	b = le.AppendUint64(b, h.directorySum)
	return le.AppendUint64(b, xxhash.Sum64(b))
}

// trailer returns the last word of the file. Its last byte is never zero, so
// no truncation can leave it as it was.
func (h header) trailer() uint64 {
	return le.Uint64(h.encode()[headerSize-sumSize:]) | 1<<63
}

// decodeHeader reads the header from b, the start of a file of the given size
// that begins with the magic number. The version comes before the checksum,
// which a later version may move.
func decodeHeader(b []byte, size int64) (header, error) {
	if len(b) >= len(magic)+4 && le.Uint32(b[8:]) > Version {
		return header{}, fmt.Errorf("%w: its header gives version %d, and this program reads version %d; upgrade lrindex",
			ErrNewerVersion, le.Uint32(b[8:]), Version)
	}
	if len(b) < headerSize {
		return header{}, damaged("truncated inside the header")
	}
	h := header{
		sections:     le.Uint32(b[12:]),
		length:       int64(le.Uint64(b[16:])),
		table:        int64(le.Uint64(b[24:])),
		directory:    int64(le.Uint64(b[32:])),
		tableSum:     le.Uint64(b[40:]),
		directorySum: le.Uint64(b[48:]),
	}
	if string(h.encode()) != string(b[:headerSize]) {
		return header{}, damaged("the header fails its checksum")
	}
	return h, h.check(size)
}

func (h header) check(size int64) error {
	switch {
	case size < h.length:
		return damaged("truncated to %d of the %d bytes that its header gives", size, h.length)
	case size > h.length:
		return damaged("%d bytes long, but its header gives %d", size, h.length)
	case h.sections > maxSections, h.table < headerSize, h.directory < h.table,
		h.directory != size-trailerSize-int64(h.sections)*entrySize:
		return damaged("the header's offsets do not fit the file")
	}
	return nil
}

// SectionInfo is a section's entry in the directory.
type SectionInfo struct {
	Tag      string
	Required bool  // a reader that does not know the tag must refuse the file
	Offset   int64 // from the start of the file
	Size     int64
}

func (s SectionInfo) end() int64 { return s.Offset + s.Size }

// appendEntry appends the entry of a section whose checksums start at the
// file offset sums.
func appendEntry(b []byte, s SectionInfo, sums int64) []byte {
	var flags uint32
	if s.Required {
		flags = flagRequired
	}
	b = append(b, s.Tag...)
	b = le.AppendUint32(b, flags)
	b = le.AppendUint64(b, uint64(s.Offset))
	b = le.AppendUint64(b, uint64(s.Size))
	return le.AppendUint64(b, uint64(sums))
}

// directoryIn returns the directory's bytes, given those of the whole file.
func (h header) directoryIn(file []byte) []byte { return file[h.directory : h.length-trailerSize] }

// decodeDirectory reads the directory from its bytes. It accepts only the one
// layout that the sections' sizes imply, so every byte of the file belongs to
// exactly one part.
func decodeDirectory(b []byte, h header) ([]SectionInfo, error) {
	if xxhash.Sum64(b) != h.directorySum {
		return nil, damaged("the directory fails its checksum")
	}
	infos := make([]SectionInfo, 0, h.sections)
	offset, sums := int64(headerSize), h.table
	for ; len(b) > 0; b = b[entrySize:] {
		s := SectionInfo{
			Tag:      string(b[:tagSize]),
			Required: le.Uint32(b[4:])&flagRequired != 0,
			Offset:   int64(le.Uint64(b[8:])),
			Size:     int64(le.Uint64(b[16:])),
		}
		if err := checkTag(s.Tag, infos); err != nil {
			return nil, damaged("in the directory, %v", err)
		}
		if s.Offset != offset || s.Size < 0 || s.Size > h.table-offset || int64(le.Uint64(b[24:])) != sums {
			return nil, damaged("the directory misplaces section %s", s.Tag)
		}
		infos = append(infos, s)
		offset, sums = align(s.end()), sums+blockCount(s.Size)*sumSize
	}
	if offset != h.table || sums != h.directory {
		return nil, damaged("the directory's sections do not fill the file")
	}
	return infos, nil
}

// checkTag reports why tag cannot name a section that follows the others.
func checkTag(tag string, others []SectionInfo) error {
	if len(tag) != tagSize || strings.ContainsFunc(tag, func(c rune) bool { return c < ' ' || c > '~' }) {
		return fmt.Errorf("tag %q is not four printable ASCII characters", tag)
	}
	if findSection(others, tag) >= 0 {
		return fmt.Errorf("tag %q is used twice", tag)
	}
	return nil
}

// findSection returns the place of the section with a tag, or -1.
func findSection(sections []SectionInfo, tag string) int {
	return slices.IndexFunc(sections, func(s SectionInfo) bool { return s.Tag == tag })
}
