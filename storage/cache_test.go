package storage

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/edsrzf/mmap-go"
)

// A source is a file that a test can watch, spoil and replace.
type source struct {
	mu     sync.Mutex
	data   []byte
	reads  int
	bytes  int64
	before func(offset int64) error // runs unlocked
}

func (s *source) ReadAt(p []byte, offset int64) (int, error) {
	if s.before != nil {
		if err := s.before(offset); err != nil {
			return 0, err
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.reads++
	s.bytes += int64(len(p))
	return bytes.NewReader(s.data).ReadAt(p, offset)
}

// large returns two sections of many chunks, whose blocks straddle the chunks.
func large(seed byte, chunks int64) []part {
	data := make([]byte, chunks*chunkSize)
	rand.NewChaCha8([32]byte{seed}).Read(data)
	half := len(data)/2 + 101
	return []part{{"MANY", true, data[:half]}, {"EVEN", true, data[half:]}}
}

func openSource(t *testing.T, parts []part, memory int64) (*File, *source) {
	t.Helper()
	s := &source{data: encode(t, parts)}
	f, err := OpenReaderAt(s, int64(len(s.data)), "name", memory, known)
	must(t, err)
	t.Cleanup(func() { f.Close() })
	return f, s
}

// readBlock copies a block of section MANY as a query would.
func readBlock(f *File, block int) (data []byte, err error) {
	err = f.Read(func() error {
		s, ok := f.Section("MANY")
		if !ok {
			return ErrClosed
		}
		if s.Checked[block/32].Load()>>(block%32)&1 == 0 {
			if err := s.Check(block); err != nil {
				return err
			}
		}
		runtime.Gosched() // An eviction now would take the block away.
		data = bytes.Clone(blockOf(s.Data, block))
		return nil
	})
	return data, err
}

func blockOf(section []byte, block int) []byte {
	return section[block*BlockSize : min((block+1)*BlockSize, len(section))]
}

func wantBlock(t *testing.T, f *File, parts []part, block int) {
	t.Helper()
	if got, err := readBlock(f, block); err != nil || !bytes.Equal(got, blockOf(parts[0].data, block)) {
		t.Errorf("block %d reads wrongly, or gives %v", block, err)
	}
}

func blocksOf(p part) int { return int(blockCount(int64(len(p.data)))) }

// farBlock is in neither end of a large file.
var farBlock = int(5 * chunkSize / BlockSize)

func TestCacheGivesEverySection(t *testing.T) {
	for _, parts := range [][]part{nil, sample(1), large(1, 1), large(1, 2), large(1, 3), large(1, 40)} {
		for _, memory := range []int64{0, 1} {
			f, _ := openSource(t, parts, memory)
			for _, p := range parts {
				if got, err := readSection(f, p.tag); err != nil || !bytes.Equal(got, p.data) {
					t.Errorf("section %s of %d bytes reads wrongly, or gives %v", p.tag, len(p.data), err)
				}
			}
			must(t, f.Verify(t.Context()))
		}
	}
}

func TestLoneBlockCostsOneSmallRead(t *testing.T) {
	parts := large(1, 64)
	f, s := openSource(t, parts, 0)
	if s.reads != 2 || s.bytes > 3*chunkSize+f.Size()/512 {
		t.Errorf("opening takes %d reads of %d bytes", s.reads, s.bytes)
	}
	s.reads, s.bytes = 0, 0
	wantBlock(t, f, parts, farBlock)
	wantBlock(t, f, parts, farBlock+1)
	if s.reads != 1 || s.bytes != chunkSize {
		t.Errorf("two blocks of one chunk take %d reads of %d bytes", s.reads, s.bytes)
	}
}

func TestScanReadsAheadWithinItsSection(t *testing.T) {
	const chunks = 140 // in the section
	parts := large(1, 2*chunks)
	for _, memory := range []int64{0, chunks / 2 * chunkSize} {
		f, s := openSource(t, parts, memory)
		s.reads, s.bytes = 0, 0
		for block := range blocksOf(parts[0]) {
			wantBlock(t, f, parts, block)
		}
		if s.reads > chunks/6 || s.bytes != chunks*chunkSize {
			t.Errorf("with memory %d, a scan of %d chunks takes %d reads of %d", memory, chunks, s.reads, s.bytes/chunkSize)
		}
	}
}

// filled counts the chunks of a cache that are not all zeros.
func filled(f *File) (chunks int) {
	for chunk := range slices.Chunk(f.live.Load().data, int(chunkSize)) {
		if bytes.Count(chunk, []byte{0}) < len(chunk) {
			chunks++
		}
	}
	return chunks
}

func TestCacheKeepsToItsMemory(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a discarded page need not read as zeros")
	}
	const limit, ends, inProgress = 8, 4, 4
	parts := large(1, 64)
	f, s := openSource(t, parts, limit*chunkSize)
	most := 0
	s.before = func(int64) error { most = max(most, filled(f)); return nil }
	must(t, f.Verify(t.Context()))
	for _, block := range rand.New(rand.NewPCG(1, 2)).Perm(blocksOf(parts[0]))[:40] {
		wantBlock(t, f, parts, block)
	}
	if most < limit || most > limit+ends+inProgress {
		t.Errorf("a cache of %d chunks held %d", limit, most)
	}
}

func TestEvictionRacesWithReads(t *testing.T) {
	parts := large(1, 32)
	f, s := openSource(t, parts, 2*chunkSize)
	s.before = func(int64) error { runtime.Gosched(); return nil }
	var group sync.WaitGroup
	for seed := range uint64(6) {
		group.Go(func() {
			random := rand.New(rand.NewPCG(seed, 0))
			for i := 0; i < 300 && !t.Failed(); i++ {
				wantBlock(t, f, parts, random.IntN(blocksOf(parts[0])))
			}
		})
	}
	group.Wait()
}

// stall makes the next reads of s wait, and returns a channel that tells of each.
func (s *source) stall() (begun chan struct{}, resume func()) {
	begun, resumed := make(chan struct{}, 100), make(chan struct{})
	s.before = func(int64) error {
		begun <- struct{}{}
		<-resumed
		return nil
	}
	return begun, func() { close(resumed) }
}

// aMoment lets other goroutines get as far as they can. A test that it fails to
// stretch still passes.
func aMoment() { time.Sleep(20 * time.Millisecond) }

func TestReadsShareAFetch(t *testing.T) {
	parts := large(1, 32)
	f, s := openSource(t, parts, 0)
	begun, resume := s.stall()
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() { wantBlock(t, f, parts, farBlock) })
	}
	<-begun
	aMoment()
	resume()
	group.Wait()
	if len(begun) > 0 {
		t.Errorf("one chunk was read %d times", 1+len(begun))
	}
}

// A scan reads across the chunks that earlier queries have left, and not once for
// each gap. It must not write over them: others may be using them unchecked.
func TestScanAfterScatteredReads(t *testing.T) {
	const chunks = 140 // in the section
	parts := large(1, 2*chunks)
	f, s := openSource(t, parts, 0)
	for block := farBlock; block < blocksOf(parts[0]); block += farBlock {
		wantBlock(t, f, parts, block)
		s.data[headerSize+block*BlockSize] ^= 1
	}
	s.reads = 0
	got, err := readSection(f, "MANY")
	if must(t, err); !bytes.Equal(got, parts[0].data) || s.reads > chunks/10 {
		t.Errorf("the scan takes %d reads, or gives wrong bytes", s.reads)
	}
}

func TestCloseWaitsForTheSource(t *testing.T) {
	eachDetach(t, func(t *testing.T) {
		f, s := openSource(t, large(1, 32), 0)
		begun, resume := s.stall()
		var group sync.WaitGroup
		group.Go(func() {
			if _, err := readSection(f, "MANY"); !errors.Is(err, ErrClosed) {
				t.Errorf("the read gives %v", err)
			}
		})
		<-begun
		closed := make(chan error, 1)
		go func() { closed <- f.Close() }()
		for f.live.Load() != nil {
			runtime.Gosched()
		}
		if aMoment(); len(closed) > 0 {
			t.Error("Close returned while the source was being read")
		}
		resume()
		must(t, <-closed)
		group.Wait()
	})
}

func TestSourceIsNotReadAfterClose(t *testing.T) {
	eachDetach(t, func(t *testing.T) {
		f, s := openSource(t, large(1, 32), 0)
		section, _ := f.Section("MANY")
		s.before = func(int64) error { t.Error("the source was read"); return io.ErrClosedPipe }
		wantError(t, f.Read(func() error {
			must(t, f.Close())
			wantError(t, section.cache.blame(extent{}), ErrClosed, "") // as after a checksum that failed
			return section.Check(farBlock)
		}), ErrClosed, "")
	})
}

func TestFailedReadIsNotDamageAndPasses(t *testing.T) {
	parts, errDown := large(1, 32), errors.New("the network is down")
	f, s := openSource(t, parts, 0)
	whole := s.data
	for want, upset := range map[error]func(){
		errDown:             func() { s.before = func(int64) error { return errDown } },
		io.ErrUnexpectedEOF: func() { s.data = whole[:chunkSize] },
	} {
		upset()
		_, err := readBlock(f, farBlock)
		_, openErr := OpenReaderAt(s, f.Size(), "name", 0, known)
		for _, err := range []error{err, f.Verify(t.Context()), openErr} {
			if wantError(t, err, want, "name: cannot read"); errors.Is(err, ErrDamaged) {
				t.Errorf("%v counts as damage", err)
			}
		}
		s.data, s.before = whole, nil
	}
	wantBlock(t, f, parts, farBlock)
}

func TestPanicInTheSourcePasses(t *testing.T) {
	parts := large(1, 32)
	f, s := openSource(t, parts, 1)
	s.before = func(int64) error { panic("mine") }
	func() {
		defer func() {
			if r := recover(); r != "mine" {
				t.Errorf("recovered %v", r)
			}
		}()
		readBlock(f, farBlock)
	}()
	s.before = nil
	wantBlock(t, f, parts, farBlock)
	if c := f.live.Load().cache; len(c.pins)+len(c.waits)+len(c.flights) > 0 {
		t.Errorf("left behind: pins %v, waits %v, flights %v", c.pins, c.waits, c.flights)
	}
}

func TestFaultInTransferIsForgotten(t *testing.T) {
	parts := large(1, 32)
	f, s := openSource(t, parts, 0)
	s.data[headerSize+farBlock*BlockSize] ^= 1
	_, err := readBlock(f, farBlock)
	wantError(t, err, ErrDamaged, "name: damaged index: section MANY")
	s.data[headerSize+farBlock*BlockSize] ^= 1
	wantBlock(t, f, parts, farBlock)
}

func TestVerifyFetchesThePadding(t *testing.T) {
	parts := large(1, 32)
	f, s := openSource(t, parts, 1)
	s.data[headerSize+len(parts[0].data)] = 1
	wantError(t, f.Verify(t.Context()), ErrDamaged, "padding after section MANY")
}

func TestReplacedSource(t *testing.T) {
	parts := large(1, 32)
	for _, other := range [][]part{large(2, 32), large(2, 64), large(2, 2)} {
		f, s := openSource(t, parts, 0)
		s.data = encode(t, other)
		_, err := readBlock(f, farBlock)
		if wantError(t, err, ErrReplaced, "name: "); errors.Is(err, ErrDamaged) {
			t.Errorf("%v counts as damage", err)
		}
		wantBlock(t, f, parts, 0) // It came with the header.
	}
}

// The source may change back, as two mirrors behind one name do. So no look at
// the header or the trailer shows that the checksums are the first file's.
func TestSourceReplacedWhileOpening(t *testing.T) {
	first, second := encode(t, large(1, 32)), encode(t, large(2, 32))
	h, err := readHeader(bytes.NewReader(first), int64(len(first)))
	must(t, err)
	mixed := slices.Concat(first[:headerSize], second[headerSize:h.directory], first[h.directory:])
	_, err = OpenReaderAt(bytes.NewReader(mixed), h.length, "", 0, known)
	wantError(t, err, ErrDamaged, "checksum table")

	s := &source{data: first}
	s.before = func(offset int64) error {
		if offset > 0 {
			s.data = second
		}
		return nil
	}
	_, err = OpenReaderAt(s, h.length, "", 0, known)
	wantError(t, err, ErrReplaced, "")
}

func TestForgedTableIsNotFetched(t *testing.T) {
	const size = 1 << 26
	s := &source{data: make([]byte, chunkSize)}
	copy(s.data, header{length: size, table: headerSize, directory: size - trailerSize}.encode())
	_, err := OpenReaderAt(s, size, "", 0, known)
	wantError(t, err, ErrDamaged, "offsets")
}

func TestFileSystemThatCannotMap(t *testing.T) {
	mapRegion = func(*os.File, int, int, int, int64) (mmap.MMap, error) { return nil, syscall.ENODEV }
	defer func() { mapRegion = mmap.MapRegion }()
	parts := large(1, 32)
	path := save(t, encode(t, parts))
	f := open(t, path)
	wantBlock(t, f, parts, farBlock)
	must(t, os.WriteFile(path, encode(t, large(2, 32)), 0o666))
	wantError(t, f.Verify(t.Context()), ErrReplaced, path)
	must(t, f.Close())
	if _, err := f.source.Stat(); err == nil {
		t.Error("the file is still open")
	}
}

func TestPartIsNamed(t *testing.T) {
	data := encode(t, []part{{"PART", true, nil}, {"MORE", true, nil}})
	_, loadErr := Load(data, known)
	_, openErr := Open(save(t, data), known)
	_, readErr := OpenReaderAt(bytes.NewReader(data), int64(len(data)), "", 0, known)
	for _, err := range []error{loadErr, openErr, readErr} {
		wantError(t, err, ErrNotIndex, "lrindex merge")
	}
}

// A source may give io.EOF with the last bytes of its file.
func TestFullReadWithEOF(t *testing.T) {
	for _, parts := range [][]part{sample(1), large(1, 32)} {
		data := encode(t, parts)
		f, err := OpenReaderAt(eagerEOF(data), int64(len(data)), "", 0, known)
		must(t, err)
		must(t, f.Verify(t.Context()))
		must(t, f.Close())
	}
}

type eagerEOF []byte

func (data eagerEOF) ReadAt(p []byte, offset int64) (int, error) {
	n := copy(p, data[offset:])
	if int(offset)+n == len(data) {
		return n, io.EOF
	}
	return n, nil
}

// The stalled read keeps the block that it holds, and nothing that came later.
func TestStalledReadHoldsUpNoOther(t *testing.T) {
	const limit, ends, inProgress = 4, 4, 6
	parts := large(1, 128)
	synctest.Test(t, func(t *testing.T) {
		f, s := openSource(t, parts, limit*chunkSize)
		stalledBlock, resumed := 2*farBlock, make(chan struct{})
		s.before = func(offset int64) error {
			if offset == 10*chunkSize {
				<-resumed
			}
			return nil
		}
		var stalled sync.WaitGroup
		stalled.Go(func() {
			err := f.Read(func() error {
				many, _ := f.Section("MANY")
				err := errors.Join(many.Check(farBlock), many.Check(stalledBlock))
				if !bytes.Equal(blockOf(many.Data, farBlock), blockOf(parts[0].data, farBlock)) {
					t.Error("a block was evicted under its reader")
				}
				return err
			})
			if err != nil {
				t.Error(err)
			}
		})
		synctest.Wait()
		for block := 3 * farBlock; block < blocksOf(parts[0]); block++ {
			wantBlock(t, f, parts, block)
			if block < 6*farBlock { // It is retired and revived a few times, and then left alone.
				wantBlock(t, f, parts, farBlock)
			}
		}
		if held := filled(f); held > limit+ends+inProgress && runtime.GOOS != "windows" {
			t.Errorf("a cache of %d chunks holds %d", limit, held)
		}
		close(resumed)
		stalled.Wait()
	})
}

func TestReadsShareAFailure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f, s := openSource(t, large(1, 32), 0)
		errDown, reads := errors.New("the network is down"), 0
		s.before = func(int64) error { reads++; time.Sleep(time.Second); return errDown }
		var group sync.WaitGroup
		for range 3 {
			group.Go(func() {
				if _, err := readBlock(f, farBlock); !errors.Is(err, errDown) {
					t.Errorf("the read gives %v", err)
				}
			})
		}
		if group.Wait(); reads != 1 {
			t.Errorf("one chunk was asked for %d times", reads)
		}
	})
}
