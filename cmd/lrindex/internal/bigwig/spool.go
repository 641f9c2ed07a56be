package bigwig

import (
	"bytes"
	"fmt"
	"io"
	"os"
)

// spoolMemory is the most bytes a spool keeps in memory. Tests lower it.
var spoolMemory = 1 << 20

// A spool holds bytes to be read back later: the newest in memory, and the
// rest in a scratch file.
type spool struct {
	dir       string
	newest    []byte
	file      *os.File
	filed     int64
	unlinked  bool
	discarded bool
}

// Write implements io.Writer.
func (s *spool) Write(p []byte) (int, error) {
	if s.discarded {
		return len(p), nil
	}
	if len(s.newest)+len(p) > spoolMemory {
		if err := s.spill(); err != nil {
			return 0, fmt.Errorf("cannot write the bigWig's scratch file: %w", err)
		}
	}
	s.newest = append(s.newest, p...)
	return len(p), nil
}

func (s *spool) spill() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.dir, ".lrindex-*.tmp"); err != nil {
			return err
		}
		// Where an open file can lose its name, not even a kill leaves it behind.
		s.unlinked = os.Remove(s.file.Name()) == nil
	}
	n, err := s.file.Write(s.newest)
	s.filed += int64(n)
	s.newest = s.newest[:0]
	return err
}

// reader does not touch the file if nothing is filed.
func (s *spool) reader() io.Reader {
	return io.MultiReader(io.NewSectionReader(s.file, 0, s.filed), bytes.NewReader(s.newest))
}

// discard drops what s holds, and all that is written to it later.
func (s *spool) discard() {
	if s.file != nil {
		s.file.Close()
		if !s.unlinked {
			os.Remove(s.file.Name())
		}
	}
	*s = spool{discarded: true}
}
