package storage

import (
	"io"
	"os"
	"slices"
)

// A Stream is a container that is read by copying its blocks out, for files that
// are read once. Unlike a [File], it keeps none of them in the process's memory:
// only the checksums, which are a 512th of its size. It is safe for concurrent
// use.
type Stream struct {
	file     *os.File
	sections []SectionInfo
	sums     map[string][]byte // each section's part of the checksum table
}

// OpenStream opens the file at path, and checks all that lies outside the
// sections. known is as for [Open].
func OpenStream(path string, known []string) (*Stream, error) {
	file, size, err := openRegular(path)
	if err != nil {
		return nil, err
	}
	s := &Stream{file: file, sums: map[string][]byte{}}
	if err := s.readFrame(size, known); err != nil {
		file.Close()
		return nil, inFile(path, err)
	}
	return s, nil
}

func (s *Stream) readFrame(size int64, known []string) error {
	h, err := readHeader(s.file, size)
	if err != nil {
		return err
	}
	tail := make([]byte, size-h.directory)
	if err := s.readFull(tail, h.directory); err != nil {
		return err
	}
	directory, trailer := tail[:len(tail)-trailerSize], tail[len(tail)-trailerSize:]
	if le.Uint64(trailer) != h.trailer() {
		return damaged("the trailer does not match the header")
	}
	if s.sections, err = decodeDirectory(directory, h); err != nil {
		return err
	}
	if err := checkKnown(s.sections, known); err != nil {
		return err
	}
	// With all the checksums read now, a file that is rewritten later fails them.
	table := make([]byte, h.directory-h.table)
	if err := s.readFull(table, h.table); err != nil {
		return err
	}
	if err := (&checksumTable{data: table, sum: h.tableSum}).check(); err != nil {
		return err
	}
	for _, info := range s.sections {
		n := blockCount(info.Size) * sumSize
		s.sums[info.Tag], table = table[:n], table[n:]
		padding := make([]byte, align(info.end())-info.end())
		if err := s.readFull(padding, info.end()); err != nil {
			return err
		}
		if err := checkPadding(info.Tag, padding); err != nil {
			return err
		}
	}
	return nil
}

func (s *Stream) readFull(p []byte, offset int64) error {
	_, err := s.file.ReadAt(p, offset)
	if err == io.EOF {
		return damaged("truncated while it was open")
	}
	return err
}

// Section returns the directory's entry for a tag.
func (s *Stream) Section(tag string) (SectionInfo, bool) {
	i := findSection(s.sections, tag)
	if i < 0 {
		return SectionInfo{}, false
	}
	return s.sections[i], true
}

// ReadBlocks reads and checks as many blocks of a section as fit in buffer, from
// the given one on. It returns their bytes, which are none past the section's end.
func (s *Stream) ReadBlocks(tag string, first int64, buffer []byte) ([]byte, error) {
	info, _ := s.Section(tag)
	if first < 0 || first >= blockCount(info.Size) {
		return nil, nil
	}
	data := buffer[:min(int64(len(buffer)/BlockSize*BlockSize), info.Size-first*BlockSize)]
	if err := s.readFull(data, info.Offset+first*BlockSize); err != nil {
		return nil, inFile(s.file.Name(), err)
	}
	sums, number := s.sums[tag], first
	for block := range slices.Chunk(data, BlockSize) {
		if err := checkBlock(tag, number, block, sums); err != nil {
			return nil, inFile(s.file.Name(), err)
		}
		number++
	}
	return data, nil
}

// Close closes the file.
func (s *Stream) Close() error { return s.file.Close() }
