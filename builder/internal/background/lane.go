package background

import (
	"context"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/builder/internal/seqfile"
	"github.com/lrindex/lrindex/index"
)

const (
	// A lane reads ahead by up to so many chunks: most of a bacterial genome.
	chunkSize  = 64 << 10
	laneChunks = 64

	// laneMemory is for those, and for the buffers of a parser.
	laneMemory = laneChunks*chunkSize + 2<<20

	// threadsPerLane is about how many threads of a search one decompressor feeds.
	threadsPerLane = 4
)

// atOnce returns how many files may be read at a time, of so many wanted. It takes
// more than one only if memory is so plentiful that even the usual decompressors at
// their highest settings would not be what a comparison is refused for.
func (o Options) atOnce(wanted int) int {
	const most, plenty = 8, 512 << 20
	return int(max(min(int64(wanted), most, o.Budget.Left()/plenty), 1))
}

// A lane reads files on a goroutine of its own, and sends what it finds.
type lane struct {
	ctx      context.Context
	messages chan message
	free     chan []byte // chunks that may be filled; nil stands for one not yet made

	chunk    []byte // being filled
	digest   xxhash.Digest
	consumed int64
}

// A message is the next piece of a file. All that is said of a file goes this one
// way, so that it arrives in the same order whatever the threads.
type message struct {
	letters  []byte            // a chunk, to be given back; may be nil
	genome   *index.Background // not nil if one ends after the letters
	consumed int64             // bytes of the file so far

	warning  error
	fileEnds bool
	err      error // why the file ends, if it failed
}

func newLane(ctx context.Context) *lane {
	l := &lane{ctx: ctx, messages: make(chan message, laneChunks), free: make(chan []byte, laneChunks)}
	for range laneChunks {
		l.free <- nil
	}
	l.digest.Reset()
	return l
}

// read sends the messages of one file, and reports whether it went well.
func (l *lane) read(f File, o Options) bool {
	o.Warn = func(warning error) { _ = l.send(message{warning: warning}) } // The next read fails too.
	o.Progress = func(done, _ int64) { l.consumed = done }
	err := seqfile.ReadGenomes(l.ctx, f.Source.Source, o.Budget, o.GenomeOptions, l)
	return l.send(message{fileEnds: true, err: err}) == nil && err == nil
}

func (l *lane) send(m message) error {
	m.consumed = l.consumed
	select {
	case l.messages <- m:
		return nil
	case <-l.ctx.Done():
		return l.ctx.Err()
	}
}

// Letters and End make a lane a seqfile.GenomeSink.
func (l *lane) Letters(letters []byte) error {
	_, _ = l.digest.Write(letters) // It never fails.
	for len(letters) > 0 {
		if l.chunk == nil {
			select {
			case l.chunk = <-l.free:
			case <-l.ctx.Done():
				return l.ctx.Err()
			}
			if l.chunk == nil {
				l.chunk = make([]byte, 0, chunkSize)
			}
		}
		n := min(len(letters), chunkSize-len(l.chunk))
		if l.chunk, letters = append(l.chunk, letters[:n]...), letters[n:]; len(l.chunk) == chunkSize {
			if err := l.sendChunk(nil); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *lane) End(record string, size int64) error {
	defer l.digest.Reset()
	return l.sendChunk(&index.Background{Name: record, Size: size, Digest: l.digest.Sum64()})
}

func (l *lane) sendChunk(ending *index.Background) error {
	m := message{letters: l.chunk, genome: ending}
	l.chunk = nil
	return l.send(m)
}
