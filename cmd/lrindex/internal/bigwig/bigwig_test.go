package bigwig

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// A memFile is a file in memory that fails once limit bytes have been written.
type memFile struct {
	data       []byte
	at         int
	written    int
	limit      int
	unseekable bool
	appending  bool
}

var errFull = errors.New("disk full")

func (f *memFile) Write(p []byte) (int, error) {
	if f.written += len(p); f.limit > 0 && f.written > f.limit {
		return 0, errFull
	}
	if f.appending {
		f.at = len(f.data)
	}
	f.data = append(f.data, p[copy(f.data[f.at:], p):]...)
	f.at += len(p)
	return len(p), nil
}

func (f *memFile) Seek(offset int64, whence int) (int64, error) {
	if f.unseekable {
		return 0, errors.New("illegal seek")
	}
	f.at = int(offset) + [...]int{io.SeekStart: 0, io.SeekCurrent: f.at, io.SeekEnd: len(f.data)}[whence]
	return int64(f.at), nil
}

func writeTo(f *memFile, scratchDir string, chroms []Chrom, items []item) error {
	w, err := NewWriter(f, chroms, scratchDir)
	if err != nil {
		return err
	}
	defer w.Abort()
	for _, it := range items {
		if err := w.Add(int(it.Chrom), int64(it.Start), int64(it.End), float64(it.Value)); err != nil {
			return err
		}
	}
	return w.Close()
}

func write(t *testing.T, chroms []Chrom, items []item) []byte {
	t.Helper()
	var f memFile
	dir := t.TempDir()
	if err := writeTo(&f, dir, chroms, items); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("scratch files were left: %v", left)
	}
	return f.data
}

// randomTrack has values that are small multiples of a quarter, so sums are
// exact in any order. Its names are in sorted order, so an item's chromosome
// is an id.
func randomTrack(chromCount, itemsEach int, maxLen uint32) (chroms []Chrom, items []item) {
	random := rand.New(rand.NewPCG(uint64(chromCount), uint64(itemsEach)))
	for c := range chromCount {
		at := uint32(0)
		for range itemsEach {
			at += random.Uint32N(2) * random.Uint32N(maxLen)
			end := at + 1 + random.Uint32N(maxLen)
			items, at = append(items, item{uint32(c), at, end, float32(random.IntN(400)-40) / 4}), end
		}
		chroms = append(chroms, Chrom{fmt.Sprintf("chr%05d", c), int64(at + random.Uint32N(3))})
	}
	return chroms, items
}

// summarise makes the zoom records of one width straight from the items.
func summarise(items []item, width uint32) (records []zoomRecord) {
	var sum, squares float64
	for _, it := range items {
		for at := it.Start; at < it.End; {
			end := uint32(min(uint64(it.End), (uint64(at/width)+1)*uint64(width)))
			if n := len(records); n == 0 || records[n-1].Chrom != it.Chrom || records[n-1].Start/width != at/width {
				records = append(records, zoomRecord{Chrom: it.Chrom, Start: at, Min: it.Value, Max: it.Value})
				sum, squares = 0, 0
			}
			r, v := &records[len(records)-1], float64(it.Value)
			sum, squares = sum+v*float64(end-at), squares+v*v*float64(end-at)
			*r = zoomRecord{r.Chrom, r.Start, end, r.Count + end - at, min(r.Min, it.Value), max(r.Max, it.Value), float32(sum), float32(squares)}
			at = end
		}
	}
	return records
}

func total(items []item) (s totalSummary) {
	for i, it := range items {
		v, n := float64(it.Value), it.End-it.Start
		if i == 0 {
			s.Min, s.Max = v, v
		}
		s = totalSummary{s.Count + uint64(n), min(s.Min, v), max(s.Max, v), s.Sum + v*float64(n), s.Squares + v*v*float64(n)}
	}
	return s
}

// checkRoundTrip returns the widths of the zoom levels.
func checkRoundTrip(t *testing.T, chroms []Chrom, items []item) (widths []uint32) {
	t.Helper()
	d := newDecoder(t, write(t, chroms, items))
	for i := 0; i < len(chroms); i += 1 + len(chroms)/30 {
		if id, length, ok := d.lookup(chroms[i].Name); !ok || int(id) != i || int64(length) != chroms[i].Len {
			t.Fatalf("%v is found %v, as number %d with length %d; want number %d", chroms[i], ok, id, length, i)
		}
	}
	if !slices.Equal(d.items(), items) {
		t.Error("the items differ")
	}
	if got, want := read[totalSummary](d, &d.header.Summary), total(items); got != want {
		t.Errorf("total summary %v, want %v", got, want)
	}
	for level := range int(d.header.ZoomLevels) {
		width, records := d.zoom(level)
		if widths = append(widths, width); !slices.Equal(records, summarise(items, width)) {
			t.Errorf("the zoom records of width %d differ", width)
		}
	}
	if len(items) > 0 && len(widths) == 0 || !slices.IsSorted(widths) {
		t.Errorf("zoom widths %v", widths)
	}
	return widths
}

func lowerSpoolMemory(t *testing.T) {
	old := spoolMemory
	spoolMemory = 1000
	t.Cleanup(func() { spoolMemory = old })
}

func TestRoundTrip(t *testing.T) {
	lowerSpoolMemory(t)
	for _, c := range []struct {
		chroms, itemsEach int
		maxLen            uint32
	}{
		{1, 0, 1}, {1, 1, 1}, {1, 1024, 3}, {1, 1025, 3}, {3, 9000, 2}, {2, 3000, 5000},
		{256, 1, 9}, {257, 2, 9}, {600, 9, 100}, {MaxLeafNames + 1, 0, 1},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			chroms, items := randomTrack(c.chroms, c.itemsEach, c.maxLen)
			checkRoundTrip(t, chroms, items)
		})
	}
}

func TestThreeLevelRTree(t *testing.T) {
	if testing.Short() {
		t.Skip("needs 65,537 blocks")
	}
	chroms, items := randomTrack(256*256+1, 1, 9)
	checkRoundTrip(t, chroms, items)
}

func TestZoomLevelsSuitTheTrack(t *testing.T) {
	chroms, items := randomTrack(1, 20_000, 2) // about 35,000 positions
	if got, want := checkRoundTrip(t, chroms, items), []uint32{32, 128, 512, 2048, 8192, 32768, 131072}; !slices.Equal(got, want) {
		t.Errorf("a dense track has widths %v, want %v", got, want)
	}
	longest := []Chrom{{"a", math.MaxUint32}, {"b", 5}}
	items = []item{{0, 0, 1 << 31, 1}, {0, 1 << 31, math.MaxUint32, 2}, {1, 0, 5, 3}}
	if got, want := checkRoundTrip(t, longest, items), []uint32{8 << 20}; !slices.Equal(got, want) {
		t.Errorf("a flat track has widths %v, want %v", got, want)
	}
}

func TestSameBytesOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	chroms, items := randomTrack(4, 30_000, 3)
	one := write(t, chroms, items)
	runtime.GOMAXPROCS(7)
	if !bytes.Equal(write(t, chroms, items), one) {
		t.Error("seven threads write other bytes than one")
	}
}

func TestRefusals(t *testing.T) {
	two := []Chrom{{"a", 10}, {"b", 10}}
	for _, c := range []struct {
		chroms []Chrom
		items  []item
		want   string
	}{
		{nil, nil, "from 1 to"},
		{[]Chrom{{"big", 1 << 32}}, nil, `"big" has 4294967296 positions`},
		{[]Chrom{{"a\x00b", 1}}, nil, `the name "a\x00b"`},
		{[]Chrom{{"a", 1}, {"b", 1}, {"a", 2}}, nil, `two chromosomes named "a"`},
		{two, []item{{0, 5, 11, 1}}, "not in the bigWig"},
		{two, []item{{0, 5, 5, 1}}, "not in the bigWig"},
		{two, []item{{2, 0, 1, 1}}, "not in the bigWig"},
		{two, []item{{0, 0, 5, 1}, {0, 4, 6, 1}}, `"a" at 4 is out of order`},
		{two, []item{{1, 0, 5, 1}, {0, 6, 7, 1}}, `"a" at 6 is out of order`},
	} {
		if err := writeTo(new(memFile), "", c.chroms, c.items); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v with %v: error %v, want %q", c.chroms, c.items, err, c.want)
		}
	}
	if err := writeTo(&memFile{unseekable: true}, "", two, nil); err == nil || !strings.Contains(err.Error(), "not a pipe") {
		t.Errorf("on a pipe: error %v", err)
	}
	log := &memFile{data: []byte("log")}
	for _, f := range []*memFile{log, {appending: true}} {
		if err := writeTo(f, "", two, nil); err != errAppending {
			t.Errorf("appending: error %v", err)
		}
	}
	if string(log.data) != "log" {
		t.Errorf("a file that held data now has %d bytes", len(log.data))
	}
}

// igv.js finds a name only if no inner node is in its way, and old Java readers
// only if the ids ascend with the names.
func TestManyNamesInMixedCase(t *testing.T) {
	var chroms []Chrom
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(32_767) {
		chroms = append(chroms, Chrom{fmt.Sprint([]string{"chr", "HLA-A*", "Un_"}[i%3], i), int64(i)})
	}
	var f memFile
	w, err := NewWriter(&f, chroms, "")
	if err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	d := newDecoder(t, f.data)
	at := d.header.Chroms
	keySize := uint64(read[chromHeader](d, &at).KeySize)
	if root := read[nodeHeader](d, &at); root.IsLeaf != 1 || int(root.Count) != len(chroms) {
		t.Fatalf("the root is %+v, want one leaf", root)
	}
	var names []string
	for want := range uint32(len(chroms)) {
		names = append(names, strings.TrimRight(string(f.data[at:][:keySize]), "\x00"))
		if id := le.Uint32(f.data[at+keySize:]); id != want {
			t.Fatalf("name number %d has id %d", want, id)
		}
		at += keySize + 8
	}
	if !slices.IsSorted(names) {
		t.Error("the names are not in order")
	}
	for i, c := range chroms {
		if names[w.ID(i)] != c.Name {
			t.Fatalf("%s has the id of %s", c.Name, names[w.ID(i)])
		}
	}
}

func TestFailedWrites(t *testing.T) {
	lowerSpoolMemory(t)
	chroms, items := randomTrack(2, 10_000, 3)
	size := len(write(t, chroms, items))
	for _, limit := range []int{1, size / 2, size - 1, size, size + 8} { // the last two fail the patches
		if err := writeTo(&memFile{limit: limit}, t.TempDir(), chroms, items); !errors.Is(err, errFull) {
			t.Errorf("with room for %d of %d bytes: error %v", limit, size, err)
		}
	}
	if err := writeTo(new(memFile), filepath.Join(t.TempDir(), "absent"), chroms, items); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("with no scratch folder: error %v", err)
	}
}
