package mismatch

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"sync/atomic"

	cut "github.com/lrindex/lrindex/builder/internal/window"
	"github.com/lrindex/lrindex/index"
)

// A load is some of the backgrounds, from a position of the planes on. Its
// segments and its carry are positions of the planes too.
type load struct {
	*cut.Window
	start   int64
	letters index.Span // of all that have been read, those that are new in it
}

// A job is the search of one genome's part of a load.
type job struct {
	segments []index.Span
	span     index.Span // where the seeds to be looked up start
	list     *spanList  // for what is found
}

func (l load) job(g cut.Genome, minLength int64, list *spanList) job {
	j := job{segments: g.Segments, list: list}
	if n := len(g.Segments); n > 0 {
		// A pair's seed lies in its first M columns.
		j.span = index.Span{Start: g.Segments[0].Start, End: min(g.Segments[n-1].End, l.Carry+minLength)}
	}
	return j
}

// A stream writes the backgrounds to the two loads of the planes in turn.
type stream struct {
	ctx            context.Context
	planes         planes
	filling, other int64 // where the loads start
	cutter         *cut.Cutter
	letters        atomic.Int64 // that have been read
	sent           int64        // those of them that are in loads before the one being filled

	// loads has no buffer, so the search takes a load only when done with the last.
	loads chan<- load
}

func newStream(ctx context.Context, t *text, o cut.Options, loads chan<- load) *stream {
	first := planeWords(t.Len) / 2 * 64
	s := &stream{ctx: ctx, planes: t.planes, filling: first, other: first + planeWords(o.Size)/2*64, loads: loads}
	s.cutter = cut.NewCutter(s, o)
	return s
}

func (s *stream) readAll(next func() (io.Reader, error)) error {
	if err := eachBackground(s.ctx, next, s.addLetters, s.cutter.EndGenome); err != nil {
		return err
	}
	return s.cutter.Close()
}

// eachBackground gives the letters of each background to add, and then calls end.
func eachBackground(ctx context.Context, next func() (io.Reader, error), add func(letters []byte) error, end func() error) error {
	buffer := make([]byte, 64<<10)
	for ctx.Err() == nil {
		letters, err := next()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			_, err = io.CopyBuffer(letterSink{ctx, add}, letters, buffer)
		}
		if err == nil {
			err = end()
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// A letterSink is a Writer that fails once its context has ended.
type letterSink struct {
	ctx context.Context
	add func(letters []byte) error
}

func (s letterSink) Write(letters []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return len(letters), s.add(letters)
}

func (s *stream) addLetters(letters []byte) error {
	s.letters.Add(int64(len(letters)))
	for len(letters) > 0 {
		bases, rest, broken := bytes.Cut(letters, []byte{'N'})
		if err := s.cutter.Write(bases); err != nil {
			return err
		}
		if broken {
			s.cutter.Break()
		}
		letters = bytes.TrimLeft(rest, "N")
	}
	return nil
}

// Put writes bases to the load being filled.
func (s *stream) Put(at int64, letters []byte) {
	var padded [64]byte
	for p := s.filling + at; len(letters) > 0; {
		words, column := s.planes[p/64*2:], p%64
		n := min(len(letters), int(64-column))
		from := &padded
		if len(letters) >= 64 {
			from = (*[64]byte)(letters)
		} else {
			copy(padded[:], letters)
		}
		w := windowOf(from)
		words[0] = words[0]&lowBits(column) | w.high<<column
		words[1] = words[1]&lowBits(column) | w.low<<column
		p, letters = p+int64(n), letters[n:]
	}
}

// windowOf returns the codes of 64 bases. Bit 2 of a base's letter is the high bit
// of its code, and bits 1 and 2 differ if the low bit is set.
func windowOf(letters *[64]byte) (w window) {
	// The product has bit 2 of each byte of its other factor in its top byte.
	const bit2, gather = 0x0404040404040404, 0x0102040810204080 >> 2
	for i := 0; i < 64; i += 8 {
		eight := binary.LittleEndian.Uint64(letters[i:])
		w.high = w.high>>8 | eight&bit2*gather&(0xff<<56)
		w.low = w.low>>8 | (eight^eight<<1)&bit2*gather&(0xff<<56)
	}
	return w
}

// Full sends a load to be searched, and begins the other.
func (s *stream) Full(w *cut.Window) error {
	from, to := s.filling+w.Carry, s.filling+w.Len
	w.Carry = from
	for i := range w.Segments {
		w.Segments[i].Start += s.filling
		w.Segments[i].End += s.filling
	}
	letters := index.Span{Start: s.sent, End: s.letters.Load()}
	select {
	case s.loads <- load{w, s.filling, letters}:
		s.sent = letters.End
	case <-s.ctx.Done():
		return s.ctx.Err()
	}
	s.filling, s.other = s.other, s.filling
	for words := s.planes[s.filling/64*2:]; from < to; words, from = words[2:], from+64 {
		carried := s.planes.at(from)
		words[0], words[1] = carried.high, carried.low
	}
	return nil
}
