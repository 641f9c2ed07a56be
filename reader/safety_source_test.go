package reader_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

// A readerFunc is an io.ReaderAt.
type readerFunc func(p []byte, offset int64) (int, error)

func (f readerFunc) ReadAt(p []byte, offset int64) (int, error) { return f(p, offset) }

// spreadFile is an index of random bases with long and short repeats, large
// enough for most sections to lie outside what opening reads. All seeds give
// one layout, so that a block of one fits the place of another's.
func spreadFile(t testing.TB, seed int, bases int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	letters := [2]string{"ACGT", "CATG"}[seed]
	text := make([]byte, bases)
	for i := range text {
		text[i] = letters[random.IntN(4)]
	}
	for at := 500; at < bases-200; at += 500 {
		copy(text[at:at+40+at%90], text[random.IntN(at-200):])
	}
	file, _, err := builder.BuildBytes(t.Context(), "input", fmt.Appendf(nil, ">a\n%s\n>b\n%s\n", text[:bases/3], text[bases/3:]), builder.Options{})
	insist(t, err)
	return file
}

func spreadSpecimen(t testing.TB) specimen {
	file := spreadFile(t, 0, 120_000)
	return specimen{file: file, questions: questionsFor(t, file, 4999)}
}

func openSource(t *testing.T, r io.ReaderAt, size int, memory int64) *reader.Index {
	ix, err := reader.OpenReaderAt(r, int64(size), reader.ReaderAtOptions{Name: "source", Memory: memory})
	insist(t, err)
	t.Cleanup(func() { ix.Close() })
	return ix
}

// With a memory of one byte, each read of the index begins with no block.
func TestReaderAtAnswersAsLoadDoes(t *testing.T) {
	s := spreadSpecimen(t)
	for _, memory := range []int64{0, 1} {
		ix := openSource(t, bytes.NewReader(s.file), len(s.file), memory)
		var group sync.WaitGroup
		for range byEffort(1, 2, 8) {
			group.Go(func() {
				if _, err := s.questions.put(ix, nil); err != nil {
					t.Error(err)
				}
			})
		}
		group.Wait()
		insist(t, ix.Verify(t.Context()))
	}
}

func TestFaultySourceNeverAnswersWrongly(t *testing.T) {
	s, other := spreadSpecimen(t), spreadFile(t, 1, 120_000)
	errDown := errors.New("the network is down")
	for name, fault := range map[string]struct {
		read readerFunc
		want error
	}{
		"failure":    {func([]byte, int64) (int, error) { return 0, errDown }, errDown},
		"short read": {func(p []byte, _ int64) (int, error) { return len(p) / 2, nil }, io.ErrUnexpectedEOF},
		"nothing":    {func(p []byte, _ int64) (int, error) { return len(p), nil }, reader.ErrDamaged},
		"a mirror":   {bytes.NewReader(other).ReadAt, reader.ErrDamaged},
	} {
		var mu sync.Mutex
		random, faulty := rand.New(rand.NewPCG(1, 2)), false
		ix := openSource(t, readerFunc(func(p []byte, offset int64) (int, error) {
			mu.Lock()
			defer mu.Unlock()
			if faulty && offset > 0 && random.IntN(3) == 0 {
				return fault.read(p, offset)
			}
			return bytes.NewReader(s.file).ReadAt(p, offset)
		}), len(s.file), 1)
		faulty = true
		if refused, err := s.questions.put(ix, fault.want); err != nil || refused == 0 {
			t.Errorf("%s: %d refused; %v", name, refused, err)
		}
		if err := ix.Verify(t.Context()); errors.Is(err, reader.ErrDamaged) != (fault.want == reader.ErrDamaged) ||
			!strings.HasPrefix(fmt.Sprint(err), "source: ") {
			t.Errorf("%s: Verify gives %v", name, err)
		}
	}
}

func TestReplacedSourceNeverAnswersWrongly(t *testing.T) {
	s, other := spreadSpecimen(t), spreadFile(t, 1, 120_000)
	if len(other) != len(s.file) {
		t.Fatal("the files differ in size, which would give the change away")
	}
	r := bytes.NewReader(s.file)
	ix := openSource(t, r, len(s.file), 0)
	r.Reset(other)
	if refused, err := s.questions.put(ix, reader.ErrReplaced); err != nil || refused == 0 {
		t.Errorf("%d refused; %v", refused, err)
	}
}

// A call that let the cache grow would read no byte twice.
func TestLongCallsKeepToTheMemory(t *testing.T) {
	file, read := spreadFile(t, 0, 400_000), 0
	ix := openSource(t, readerFunc(func(p []byte, offset int64) (int, error) {
		read += len(p)
		return bytes.NewReader(file).ReadAt(p, offset)
	}), len(file), 1)
	rec, err := ix.RecordAt(1)
	insist(t, err)
	var spans []reader.Span
	var regions []reader.Region
	for i := range int64(4096) {
		x := i * 7919 % rec.Len()
		spans, regions = append(spans, reader.Span{Start: x, End: x + 1}), append(regions, reader.Region{Record: 1, Start: x, End: x + 1})
	}
	hits := make([]reader.Span, len(spans))
	for name, call := range map[string]func() error{
		"Record.LongestBatch": func() error { return rec.LongestBatch(hits, spans) },
		"Index.LongestBatch":  func() error { return ix.LongestBatch(hits, regions) },
		"Verify":              func() error { return ix.Verify(t.Context()) },
	} {
		read = 0
		if insist(t, call()); read <= 2*len(file) {
			t.Errorf("%s read only %d bytes of a file of %d", name, read, len(file))
		}
	}
}

func TestOpenReaderAtRefusals(t *testing.T) {
	file := smallSpecimen(t).file
	for _, c := range []struct {
		data         []byte
		size, memory int64
		want         error
	}{
		{file, -1, 0, reader.ErrOutOfRange},
		{file, int64(len(file)), -1, reader.ErrOutOfRange},
		{file, int64(len(file)) - 1, 0, reader.ErrDamaged},
		{file, int64(len(file)) + 1, 0, io.ErrUnexpectedEOF},
		{nil, 0, 0, reader.ErrNotIndex},
		{[]byte(">a\nACGT\n"), 8, 0, reader.ErrNotIndex},
	} {
		if _, err := reader.OpenReaderAt(bytes.NewReader(c.data), c.size, reader.ReaderAtOptions{Memory: c.memory}); !errors.Is(err, c.want) {
			t.Errorf("size %d of %d, memory %d: %v; want %v", c.size, len(c.data), c.memory, err, c.want)
		}
	}
}

func TestCloseRacesWithQueriesOfASource(t *testing.T) {
	s := spreadSpecimen(t)
	for range byEffort(1, 3, 200) {
		ix := openSource(t, bytes.NewReader(s.file), len(s.file), 1)
		s.during(t, ix, reader.ErrClosed, func() { ix.Close() })
	}
}
