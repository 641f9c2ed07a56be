package storage

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// sink is where a Writer's bytes go. Bytes never written read as zeros.
type sink interface {
	io.WriterAt
	Commit(ctx context.Context) error
	Abort()
}

var errFinished = errors.New("the writer is already committed or aborted")

// Writer writes a container. Sections may be added while others are being
// written; Commit and Abort must wait until all writes have returned.
type Writer struct {
	sink sink

	mu       sync.Mutex
	infos    []SectionInfo
	sections []*SectionWriter
	next     int64 // offset of the next section
	err      error // the first failure, or errFinished
}

// Create starts a file that Commit will put at path, as [CreateAtomic] does.
// It fails on a file system that only writes in sequence. Follow Create with a
// deferred [Writer.Abort].
func Create(path string) (*Writer, error) {
	file, err := CreateAtomic(path)
	if err != nil {
		return nil, err
	}
	if err := file.CheckRewrite(); err != nil {
		file.Abort()
		return nil, err
	}
	return newWriter(file), nil
}

// NewBuffer starts a file in memory, which [Writer.Bytes] returns.
func NewBuffer() *Writer { return newWriter(new(buffer)) }

func newWriter(s sink) *Writer { return &Writer{sink: s, next: headerSize} }

// Bytes returns the file of a committed Writer from [NewBuffer], or else nil.
func (w *Writer) Bytes() []byte {
	if b, ok := w.sink.(*buffer); ok && b.committed {
		return b.data
	}
	return nil
}

// Add appends a section of size bytes, all of which must be written before
// Commit. Its tag is four printable ASCII characters. Readers that do not know
// the tag refuse the file if the section is required, and skip it if not.
func (w *Writer) Add(tag string, required bool, size int64) (*SectionWriter, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil {
		w.err = w.checkNext(tag, size)
	}
	if w.err != nil {
		return nil, w.err
	}
	info := SectionInfo{Tag: tag, Required: required, Offset: w.next, Size: size}
	s := &SectionWriter{writer: w, info: info, sums: make([]byte, blockCount(size)*sumSize), written: make([]bool, blockCount(size))}
	w.infos, w.sections, w.next = append(w.infos, info), append(w.sections, s), align(info.end())
	return s, nil
}

// checkNext reports why a section cannot be added.
func (w *Writer) checkNext(tag string, size int64) error {
	const maxSize = 1 << 48
	if err := checkTag(tag, w.infos); err != nil {
		return err
	}
	if len(w.infos) == maxSections {
		return fmt.Errorf("a file holds at most %d sections", maxSections)
	}
	if size < 0 || size > maxSize {
		return fmt.Errorf("section %s cannot have %d bytes", tag, size)
	}
	return nil
}

// Commit finishes the file, syncs it, moves it into place and returns its size.
// After any failure or cancellation, here or earlier, the target is as it was
// and no temporary file is left. The one exception says so in its error: the
// folder could not be synced after the move.
func (w *Writer) Commit(ctx context.Context) (size int64, err error) {
	defer w.Abort()
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err != nil {
		return 0, w.err
	}
	if size, err = w.writeFrame(); err != nil {
		return 0, err
	}
	if err := w.sink.Commit(ctx); err != nil {
		return 0, err
	}
	return size, nil
}

// writeFrame writes all that lies outside the sections, and returns the file's
// size.
func (w *Writer) writeFrame() (int64, error) {
	var table, directory []byte
	for _, s := range w.sections {
		if block := slices.Index(s.written, false); block >= 0 {
			return 0, fmt.Errorf("block %d of section %s was never written", block, s.info.Tag)
		}
		directory = appendEntry(directory, s.info, w.next+int64(len(table)))
		table = append(table, s.sums...)
	}
	h := header{
		sections:     uint32(len(w.sections)),
		table:        w.next,
		directory:    w.next + int64(len(table)),
		tableSum:     xxhash.Sum64(table),
		directorySum: xxhash.Sum64(directory),
	}
	h.length = h.directory + int64(len(directory)) + trailerSize
	if _, err := w.sink.WriteAt(le.AppendUint64(append(table, directory...), h.trailer()), h.table); err != nil {
		return 0, err
	}
	_, err := w.sink.WriteAt(h.encode(), 0)
	return h.length, err
}

// Abort discards the file. After Commit or Abort it does nothing.
func (w *Writer) Abort() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err != errFinished {
		w.err = errFinished
		w.sink.Abort()
	}
}

// fail keeps the first error for Commit, and returns it.
func (w *Writer) fail(err error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil {
		w.err = err
	}
	return w.err
}

// SectionWriter fills one section.
type SectionWriter struct {
	writer  *Writer
	info    SectionInfo
	sums    []byte
	written []bool
}

// WriteAt writes and checksums whole blocks of the section: off is a multiple
// of [BlockSize], and so is len(p) unless p ends the section. Calls for
// different blocks may come in any order and at the same time. Pieces of about
// a megabyte suit the disk best.
func (s *SectionWriter) WriteAt(p []byte, off int64) (int, error) {
	rest := s.info.Size - off - int64(len(p))
	if off < 0 || off > s.info.Size || rest < 0 || off%BlockSize != 0 || rest > 0 && len(p)%BlockSize != 0 {
		return 0, s.writer.fail(fmt.Errorf("%d bytes at %d are not whole blocks of section %s", len(p), off, s.info.Tag))
	}
	if err := s.writer.fail(nil); err != nil {
		return 0, err
	}
	for block, left := off/BlockSize, p; len(left) > 0; block++ {
		n := min(len(left), BlockSize)
		le.PutUint64(s.sums[block*sumSize:], xxhash.Sum64(left[:n]))
		s.written[block], left = true, left[n:]
	}
	n, err := s.writer.sink.WriteAt(p, s.info.Offset+off)
	if err != nil {
		return n, s.writer.fail(err)
	}
	return n, nil
}
