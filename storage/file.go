package storage

import (
	"bytes"
	"errors"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
)

// File is an open container.
type File struct {
	live     atomic.Pointer[contents] // nil once closed
	direct   atomic.Pointer[contents] // the same, but always nil with a cache
	mapping  *mapping                 // nil if the bytes are the caller's
	source   *os.File                 // a file that could not be mapped, and is read instead
	sections []SectionInfo
	size     int64

	cacheSize int64
}

// contents is all that points into the file's bytes. The bytes stay
// addressable for as long as it is reachable: from the File until Close, and
// from each Guard.
type contents struct {
	seal     atomic.Pointer[[trailerSize]byte] // last, or brokenSeal
	trailer  uint64                            // what last held when the file was opened
	cache    *cache                            // nil if all of data is there
	last     *[trailerSize]byte
	closed   atomic.Bool
	path     string
	data     []byte
	header   header
	table    *checksumTable
	sections []Section
}

// Open maps the file at path, and checks its header, directory and trailer. It
// reads nothing else. A required section whose tag is not in known gives
// [ErrNewerVersion].
//
// Renaming another file over path does not disturb an open File. Writing to it
// in place is unsupported: replace it by renaming.
//
// Where the file system cannot map, the file is read as by [OpenReaderAt].
func Open(path string, known []string) (*File, error) {
	file, size, err := openRegular(path)
	if err != nil {
		return nil, err
	}
	f, err := openMapped(file, size, known)
	if err == errCannotMap {
		if f, err = OpenReaderAt(file, size, path, 0, known); err == nil {
			f.source = file
			return f, nil
		}
	}
	file.Close()
	return f, err
}

var errCannotMap = errors.New("cannot map the file")

func openMapped(file *os.File, size int64, known []string) (*File, error) {
	// A read of the header is cheaper than a page fault on it.
	h, err := readHeader(file, size)
	if err != nil {
		return nil, inFile(file.Name(), err)
	}
	c := &contents{path: file.Name(), header: h}
	m, err := mapFile(file, size, c)
	if err != nil {
		// File systems refuse in many ways. If addresses are what is lacking,
		// the cache will lack them too, and say so.
		return nil, errCannotMap
	}
	return m.attach(c.open(m.data, known))
}

// Load is like [Open] for a file held in data, which must not change while the
// File is open. A read that Close overtakes may still look at data, but then ends
// in [ErrClosed] whatever it saw.
func Load(data []byte, known []string) (*File, error) {
	h, err := readHeader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	c := &contents{header: h}
	return c.open(data, known)
}

func (c *contents) open(data []byte, known []string) (*File, error) {
	c.data = data
	c.last = (*[trailerSize]byte)(data[len(data)-trailerSize:])
	c.seal.Store(c.last)
	c.trailer = c.header.trailer()
	c.table = &checksumTable{data[c.header.table:c.header.directory], c.header.tableSum}
	f := &File{size: c.header.length}
	f.live.Store(c)
	f.direct.Store(c)
	err := f.Read(func() (err error) {
		f.sections, err = decodeDirectory(c.header.directoryIn(data), c.header)
		return inFile(c.path, err)
	})
	if err != nil {
		return nil, err
	}
	if err := checkKnown(f.sections, known); err != nil {
		return nil, inFile(c.path, err)
	}
	c.sections = c.cut(f.sections)
	return f, nil
}

// cut gives each section its bytes, its checksums and its clear bits.
func (c *contents) cut(infos []SectionInfo) []Section {
	sections := make([]Section, len(infos))
	table := c.table.data
	checked := make([]atomic.Uint32, len(table)/sumSize/32+len(infos))
	for i, s := range infos {
		blocks := blockCount(s.Size)
		words := (blocks + 31) / 32
		sections[i] = Section{
			Data:    c.data[s.Offset:s.end():s.end()],
			Checked: checked[:words:words],
			tag:     s.Tag,
			offset:  s.Offset,
			sums:    table[:blocks*sumSize],
			table:   c.table,
			path:    c.path,
		}
		table, checked = table[blocks*sumSize:], checked[words:]
	}
	return sections
}

// Section returns the section with the given tag. A closed File has none.
func (f *File) Section(tag string) (*Section, bool) {
	c := f.live.Load()
	i := findSection(f.sections, tag)
	if c == nil || i < 0 {
		return nil, false
	}
	return &c.sections[i], true
}

// Sections lists all sections, known or not, in the order of the file.
func (f *File) Sections() []SectionInfo { return slices.Clone(f.sections) }

// Size returns the file's length in bytes.
func (f *File) Size() int64 { return f.size }

// Close releases the file. A read in progress either completes or, like all
// later ones, ends in [ErrClosed]. Closing again does nothing. The caller should
// drop its slices of the sections, whose addresses will be used again.
//
// It waits for the calls of an [io.ReaderAt] in progress, and none follows it.
func (f *File) Close() error {
	c := f.live.Swap(nil)
	if c == nil {
		return nil
	}
	f.direct.Store(nil)
	c.closed.Store(true)
	c.seal.Store(&brokenSeal)
	if c.cache != nil {
		c.cache.close()
	}
	if f.mapping == nil {
		fence()
		return nil
	}
	f.mapping.retire()
	if f.source != nil {
		return f.source.Close()
	}
	return nil
}

// fence lets the caller of Load change its bytes after Close. A read loads the
// seal last, but some processors may do its earlier loads later still, and so
// see new bytes under an unbroken seal. Stopping every goroutine once, as
// ReadMemStats does, completes those loads at no cost to the reads.
func fence() {
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "386" { // These keep loads in order.
		runtime.ReadMemStats(new(runtime.MemStats))
	}
}
