// Package bigwig writes bigWig files, version 4, in one pass over the values.
//
// A file has the usual layout: header, total summary, chromosome tree, the
// values and their R tree, and then each zoom level and its R tree. What comes
// later in the file than it is known waits in scratch files, so memory holds
// little but the names. The bytes do not depend on the number of threads.
package bigwig

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

const (
	fileMagic = 0x888FFC26
	version   = 4

	headerSize     = 64
	zoomHeaderSize = 24
	summaryOffset  = headerSize + maxZoomLevels*zoomHeaderSize
	chromsOffset   = summaryOffset + 40

	// A section is a header and then the start, end and value of each item.
	sectionHeaderSize = 24
	bedGraphSection   = 1
	itemSize          = 12
	itemsPerSection   = 1024
	fullSection       = sectionHeaderSize + itemsPerSection*itemSize

	// MaxExact is the whole number above which a bigWig's 32-bit floats skip some.
	MaxExact = 1 << 24
)

var le = binary.LittleEndian

var errAppending = errors.New("a bigWig needs a file of its own, and cannot be appended to one")

// A Writer writes one file. Call Close or Abort when done.
type Writer struct {
	file       io.WriteSeeker
	out        appender
	chroms     []Chrom  // in order of name, which is that of their ids
	ids        []uint32 // of the chromosomes as NewWriter got them
	dataOffset int64

	section []byte // the items not yet handed to blocks, after room for a header
	bounds  bounds // of section; its end is that of the last item ever added
	items   int64
	values  layer
	zoom    zoom
	blocks  compressor
}

// NewWriter starts a bigWig of the given chromosomes in file, which must be
// empty. Scratch files, which only large tracks need, go in scratchDir, or in
// the system's temporary folder if that is "".
func NewWriter(file io.WriteSeeker, chroms []Chrom, scratchDir string) (*Writer, error) {
	chroms, ids, err := sortChroms(chroms)
	if err != nil {
		return nil, err
	}
	if size, err := file.Seek(0, io.SeekEnd); err != nil {
		return nil, fmt.Errorf("a bigWig needs a regular file, not a pipe: %w", err)
	} else if size > 0 {
		return nil, errAppending
	}
	w := &Writer{
		file:    file,
		out:     appender{w: bufio.NewWriterSize(file, 64<<10)},
		chroms:  chroms,
		ids:     ids,
		section: make([]byte, sectionHeaderSize, fullSection),
	}
	w.values = layer{data: &w.out, leaves: spool{dir: scratchDir}}
	w.zoom = newZoom(&w.blocks, scratchDir)
	w.out.put(make([]byte, chromsOffset))
	writeChromTree(&w.out, chroms)
	w.dataOffset = w.out.offset
	w.out.put(make([]byte, 8)) // the number of sections
	return w, w.out.err
}

// ID returns the file's number for the i-th of the chromosomes that NewWriter got.
func (w *Writer) ID(i int) int { return int(w.ids[i]) }

// Add gives value, rounded to 32 bits, to the positions from start up to end
// of the chromosome whose [Writer.ID] is chrom. Calls go in order of chrom and
// start, and do not overlap.
func (w *Writer) Add(chrom int, start, end int64, value float64) error {
	if uint(chrom) >= uint(len(w.chroms)) || start < 0 || end <= start || end > w.chroms[chrom].Len {
		return fmt.Errorf("positions %d to %d of chromosome %d are not in the bigWig", start, end, chrom)
	}
	from := placeOf(chrom, start)
	if from < w.bounds.end {
		return fmt.Errorf("a bigWig's values must be in order, but %q at %d is out of order", w.chroms[chrom].Name, start)
	}
	if len(w.section) == fullSection || from.chrom() != w.bounds.end.chrom() {
		w.flushSection()
	}
	if len(w.section) == sectionHeaderSize {
		w.bounds.start = from
	}
	w.bounds.end = placeOf(chrom, end)
	w.section = le.AppendUint64(w.section, uint64(start)|uint64(end)<<32)
	w.section = le.AppendUint32(w.section, math.Float32bits(float32(value)))
	w.items++
	w.zoom.add(bounds{from, w.bounds.end}, float32(value), w.items)
	return w.blocks.err
}

func (w *Writer) flushSection() {
	items := (len(w.section) - sectionHeaderSize) / itemSize
	if items == 0 {
		return
	}
	le.PutUint32(w.section, w.bounds.start.chrom())
	le.PutUint32(w.section[4:], w.bounds.start.base())
	le.PutUint32(w.section[8:], w.bounds.end.base())
	w.section[20] = bedGraphSection // which uses neither the step nor the span before it
	le.PutUint16(w.section[22:], uint16(items))
	w.blocks.add(&w.values, w.bounds, w.section)
	w.section = w.section[:sectionHeaderSize]
}

// Close completes the file, and leaves it open.
func (w *Writer) Close() error {
	defer w.Abort()
	w.flushSection()
	levels := w.zoom.finish(w.items)
	if err := w.blocks.drain(); err != nil {
		return err
	}
	indexOffset := w.out.offset
	w.values.writeTree(&w.out, w.dataOffset+8, itemsPerSection)
	header := w.appendHeader(nil, len(levels), indexOffset)
	for _, level := range levels {
		header = level.write(&w.out, header)
	}
	w.out.put(le.AppendUint32(nil, fileMagic))
	if err := w.out.flush(); err != nil {
		return err
	}
	if err := w.patch(w.dataOffset, le.AppendUint64(nil, uint64(w.values.blocks))); err != nil {
		return err
	}
	header = append(header, make([]byte, summaryOffset-len(header))...)
	return w.patch(0, w.zoom.total.appendTotal(header))
}

// Abort releases the scratch files. It does nothing after Close.
func (w *Writer) Abort() {
	w.values.leaves.discard()
	w.zoom.discard()
}

// Max returns the largest value in the file. Call it after Close.
func (w *Writer) Max() float32 { return w.zoom.total.max }

func (w *Writer) appendHeader(b []byte, zoomLevels int, indexOffset int64) []byte {
	b = le.AppendUint32(b, fileMagic)
	b = le.AppendUint16(b, version)
	b = le.AppendUint16(b, uint16(zoomLevels))
	b = le.AppendUint64(b, chromsOffset)
	b = le.AppendUint64(b, uint64(w.dataOffset))
	b = le.AppendUint64(b, uint64(indexOffset))
	b = append(b, make([]byte, 12)...) // bigBed's field counts and schema
	b = le.AppendUint64(b, summaryOffset)
	b = le.AppendUint32(b, max(fullSection, fullZoomBlock))
	return le.AppendUint64(b, 0) // no extension
}

func (w *Writer) patch(offset int64, b []byte) error {
	if _, err := w.file.Seek(offset, io.SeekStart); err != nil {
		return err
	}
	if _, err := w.file.Write(b); err != nil {
		return err
	}
	// A file that was opened for appending puts every write at its end.
	at, err := w.file.Seek(0, io.SeekCurrent)
	if err == nil && at != offset+int64(len(b)) {
		return errAppending
	}
	return err
}

// An appender is the file being appended to. It remembers its first error.
type appender struct {
	w      *bufio.Writer
	offset int64
	err    error
}

// Write implements io.Writer.
func (o *appender) Write(p []byte) (n int, err error) {
	if o.err == nil {
		n, o.err = o.w.Write(p)
		o.offset += int64(n)
	}
	return n, o.err
}

// put writes p, and leaves any error for flush to return.
func (o *appender) put(p []byte) { o.Write(p) }

func (o *appender) fail(err error) { o.err = cmp.Or(o.err, err) }

func (o *appender) flush() error {
	o.fail(o.w.Flush())
	return o.err
}
