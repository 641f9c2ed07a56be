package seqfile

import (
	"io"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// A spool lets a stream, which may be a pipe, be read twice. A recorder reads
// ahead and keeps what it reads; Read then gives that again, and goes on with the rest.
type spool struct {
	r      io.Reader
	pool   mem.Pool
	chunks []*mem.Array[byte] // freed once Read has passed them all
	kept   int64              // bytes that the recorder has read
	given  int64              // of those, by Read
}

// A recorder is a spool as the io.Reader of the first reading.
type recorder struct{ *spool }

// Read fails rather than take more of the budget than it leaves, so that there
// is room for a text of the same bytes. Nothing is lost by that failure.
func (s recorder) Read(p []byte) (int, error) {
	if s.kept == int64(len(s.chunks))*chunkSize {
		if err := s.pool.Budget.Check(s.kept + 2*chunkSize); err != nil {
			return 0, err
		}
		chunk := mem.Take[byte](&s.pool, chunkSize)
		if s.pool.Err != nil {
			return 0, s.pool.Err
		}
		s.chunks = append(s.chunks, chunk)
	}
	room := s.chunks[len(s.chunks)-1].Data[s.kept%chunkSize:]
	n, err := s.r.Read(room[:min(len(room), len(p))])
	s.kept += int64(n)
	return copy(p, room[:n]), err
}

func (s *spool) Read(p []byte) (int, error) {
	if s.given == s.kept {
		s.pool.Free()
		return s.r.Read(p)
	}
	chunk := s.chunks[s.given/chunkSize]
	n := copy(p[:min(int64(len(p)), s.kept-s.given)], chunk.Data[s.given%chunkSize:])
	s.given += int64(n)
	return n, nil
}
