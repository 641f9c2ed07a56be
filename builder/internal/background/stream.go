package background

import (
	"context"
	"io"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// Memory is the least that a Stream takes, beside what decompressing does.
const Memory = laneMemory

// genomeMemory bounds what is held for each genome beside its name, until the
// index is written.
const genomeMemory = 192

// A Stream gives the genomes of some files, one after another, while other
// goroutines read on. Its owner must Close it.
type Stream struct {
	// Genomes are those given to their end so far, without their SharedMmers.
	Genomes []index.Background

	// Total counts the genomes of all shares, and NameSum is a checksum of their
	// names. They are complete once Next has returned io.EOF.
	Total   int64
	NameSum xxhash.Digest

	ctx      context.Context
	cancel   context.CancelFunc
	options  Options
	reserved int64
	started  sync.Once
	readers  *parallel.Group
	lanes    []*lane // file i is in lane i % len(lanes)

	files       []File
	file        int   // the number of the one at hand
	done, bytes int64 // of the files before it, and of all; bytes is 0 if unknown

	current message // its letters and genome are of the genome at hand
	unread  []byte  // of those letters
}

// Open prepares to read the files that hold o's share of the genomes. It sets aside
// what their decompressors will need, so that a search that plans its memory before
// it calls Next leaves them room.
func Open(ctx context.Context, files []File, o Options) (*Stream, error) {
	s := &Stream{options: o, files: o.share(files)}
	s.lanes = make([]*lane, min(o.atOnce(o.Threads/threadsPerLane), len(s.files)))
	s.reserved = (laneMemory + o.Decoding) * int64(len(s.lanes))
	if err := o.Budget.Reserve(s.reserved); err != nil {
		return nil, err
	}
	s.NameSum.Reset()
	if !o.ByRecord {
		for _, f := range files {
			s.count(f.Label)
		}
	}
	for _, f := range s.files {
		if s.bytes += f.Size; f.Size == 0 {
			s.bytes = 0
			break
		}
	}
	ctx, s.cancel = context.WithCancel(ctx)
	s.readers, s.ctx = parallel.WithContext(ctx)
	return s, nil
}

// start sets the lanes going. Their decompressors charge the budget themselves.
func (s *Stream) start() {
	o := s.options
	decoding := o.Decoding * int64(len(s.lanes))
	o.Budget.Release(decoding)
	s.reserved -= decoding
	o.Threads = min(max(o.Threads/max(len(s.lanes), 1), 1), threadsPerLane)
	for first := range s.lanes {
		l := newLane(s.ctx)
		s.lanes[first] = l
		s.readers.Go(func() error {
			for i := first; i < len(s.files) && l.read(s.files[i], o); {
				i += len(s.lanes)
			}
			return nil
		})
	}
}

// Empty reports whether the share has no file.
func (s *Stream) Empty() bool { return len(s.files) == 0 }

// Forecast returns about how many genomes the share has, judging by those so far.
func (s *Stream) Forecast() int64 {
	read := float64(s.done + s.current.consumed)
	switch genomes := int64(len(s.Genomes)) + 1; {
	case !s.options.ByRecord:
		return int64(len(s.files))
	case s.bytes > 0 && read > 0:
		return int64(float64(genomes) * float64(s.bytes) / read)
	default: // A pipe has no size.
		return 2 * genomes
	}
}

// Stop makes reading fail, also where it waits. Any goroutine may call it.
func (s *Stream) Stop() { s.cancel() }

// Close stops the reading, and waits for it.
func (s *Stream) Close() {
	s.Stop()
	_ = s.readers.Wait() // Their errors came as messages.
	s.options.Budget.Release(s.reserved)
}

func (s *Stream) count(name string) {
	s.Total++
	_, _ = s.NameSum.WriteString(name + "\x00") // It never fails.
}

// Next returns the letters of the next genome, as an index spells them, or io.EOF
// after the last. They must be read to their end before the next call.
func (s *Stream) Next() (io.Reader, error) {
	s.started.Do(s.start)
	for {
		if err := s.receive(); err != nil {
			return nil, err
		}
		if !s.options.ByRecord || s.options.wants(s.Total) {
			return &genome{stream: s, wanted: true}, nil
		}
		if _, err := (&genome{stream: s}).WriteTo(io.Discard); err != nil {
			return nil, err
		}
	}
}

// receive moves on to the next message that is of a genome.
func (s *Stream) receive() error {
	for s.file < len(s.files) {
		l := s.lanes[s.file%len(s.lanes)]
		if s.current.letters != nil {
			l.free <- s.current.letters[:0]
		}
		select {
		case s.current = <-l.messages:
		case <-s.ctx.Done():
			s.current = message{err: s.ctx.Err()}
		}
		m := &s.current
		if m.err != nil {
			return m.err
		}
		s.options.Progress(s.done+m.consumed, s.bytes)
		switch {
		case m.warning != nil:
			s.options.Warn(m.warning)
		case m.fileEnds:
			s.file, s.done = s.file+1, s.done+m.consumed
		default:
			s.unread = m.letters
			return nil
		}
	}
	return io.EOF
}

// A genome reads the letters of the genome at hand.
type genome struct {
	stream *Stream
	wanted bool
	err    error // what ended it
}

// more returns letters that are still unread, or nothing and sets g.err.
func (g *genome) more() []byte {
	s := g.stream
	for len(s.unread) == 0 && g.err == nil {
		if ended := s.current.genome; ended != nil {
			g.err = g.end(*ended)
		} else {
			g.err = s.receive()
		}
	}
	if g.err != nil {
		return nil
	}
	return s.unread
}

func (g *genome) end(ended index.Background) error {
	s := g.stream
	if s.options.ByRecord {
		s.count(ended.Name)
	} else {
		ended.Name = s.files[s.file].Label
	}
	if g.wanted {
		if err := s.options.Budget.Reserve(GenomeMemory(ended)); err != nil {
			return err
		}
		s.Genomes = append(s.Genomes, ended)
	}
	return io.EOF
}

// GenomeMemory bounds what is held for a genome until the index is written.
func GenomeMemory(b index.Background) int64 { return genomeMemory + 4*int64(len(b.Name)) }

func (g *genome) Read(p []byte) (int, error) {
	n := copy(p, g.more())
	g.stream.unread = g.stream.unread[n:]
	return n, g.err
}

// WriteTo saves its caller a copy.
func (g *genome) WriteTo(w io.Writer) (written int64, err error) {
	for letters := g.more(); len(letters) > 0; letters = g.more() {
		n, err := w.Write(letters)
		if written, g.stream.unread = written+int64(n), letters[n:]; err != nil {
			return written, err
		}
	}
	if g.err == io.EOF {
		return written, nil
	}
	return written, g.err
}
