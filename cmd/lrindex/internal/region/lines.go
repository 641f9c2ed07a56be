package region

import (
	"bytes"
	"io"
)

const (
	bufferSize = 256 << 10

	// Of a line that overflows the buffer, only this much is kept.
	keptColumns = 16
	keptColumn  = 64 << 10 // bytes of a column, and as much again for wanted keys
	keptItem    = 16 << 10 // bytes of one item of a column
)

// A lineReader cuts decoded text into lines, in constant memory.
type lineReader struct {
	r      io.Reader
	store  []byte
	buf    []byte // the unread part of store
	err    error
	number int64 // of the last line

	long abridger
}

// buffered returns the next line if it is at hand. Lines stay valid until wait.
func (l *lineReader) buffered() (line []byte, ok bool) {
	i := bytes.IndexByte(l.buf, '\n')
	if i < 0 {
		return nil, false
	}
	line, l.buf = l.buf[:i], l.buf[i+1:]
	l.number++
	l.long.active = false
	return line, true
}

// wait reads until it has a line. The last line needs no line end, unless a
// read error may have cut it short.
func (l *lineReader) wait() ([]byte, error) {
	l.buf = l.store[:copy(l.store, l.buf)]
	for l.err == nil {
		if len(l.buf) == len(l.store) {
			return l.waitLong()
		}
		old := len(l.buf)
		l.read(old)
		if bytes.IndexByte(l.buf[old:], '\n') >= 0 {
			line, _ := l.buffered()
			return line, nil
		}
	}
	if l.err != io.EOF || len(l.buf) == 0 {
		return nil, l.err
	}
	l.buf = append(l.buf, '\n')
	line, _ := l.buffered()
	return line, nil
}

// read reads once, after the first kept bytes of the store.
func (l *lineReader) read(kept int) {
	n, err := l.r.Read(l.store[kept:])
	l.buf, l.err = l.store[:kept+n], err
}

// waitLong abridges a line that fills the store.
func (l *lineReader) waitLong() ([]byte, error) {
	l.long = abridger{active: true, line: l.long.line[:0]}
	for {
		part, rest, ended := bytes.Cut(l.buf, []byte("\n"))
		l.long.add(part)
		l.buf = rest
		if ended || l.err == io.EOF {
			l.number++
			l.long.endItem()
			return l.long.line, nil
		}
		if l.err != nil {
			return nil, l.err
		}
		l.read(0)
	}
}

// An abridger keeps what a region needs of a line of any length. Such lines are
// VCF with whole deleted or inserted sequences or with many samples, and GFF
// with many attributes. Columns are lists of items: the alleles of VCF's ALT are
// parted by commas, and others by semicolons.
type abridger struct {
	active bool // whether the last line was abridged
	line   []byte
	widths [keptColumns]int64 // of the columns as they were

	column             int
	columnStart, start int // of the column and the item, in line

	dropped lenScanner
}

// A lenScanner finds the greatest LEN in the samples that an abridger drops.
type lenScanner struct {
	wanted, key     int // places among the keys of FORMAT
	length, longest int64
}

func (s *lenScanner) add(text []byte) {
	for _, c := range text {
		switch {
		case c == '\t':
			s.key, s.length = 0, 0
		case c == ':':
			s.key++
		case s.key == s.wanted && isDigit(c) && s.length <= maxNumber:
			s.length = s.length*10 + int64(c-'0')
			s.longest = max(s.longest, s.length)
		}
	}
}

func (a *abridger) add(text []byte) {
	for i, c := range text {
		switch {
		case a.column == keptColumns:
			if a.dropped.wanted != none {
				a.dropped.add(text[i:])
			}
			return
		case c == '\t':
			a.endItem()
			if a.column == vcfFORMAT {
				a.dropped.wanted = lenKey(a.line[a.columnStart:])
			}
			a.line = append(a.line, c)
			a.column, a.columnStart, a.start = a.column+1, len(a.line), len(a.line)
			continue
		case a.column == vcfALT && c == ',', a.column != vcfALT && c == ';':
			a.endItem()
			a.line = append(a.line, c)
		case len(a.line)-a.start < a.itemLimit():
			a.line = append(a.line, c)
		}
		a.widths[a.column]++
	}
}

// itemLimit is small for an allele, of which only the kind matters.
func (a *abridger) itemLimit() int {
	if a.column == vcfALT {
		return 64
	}
	return keptItem
}

// endItem drops the last item if its column is full.
func (a *abridger) endItem() {
	limit := keptColumn
	item := bytes.TrimLeft(a.line[a.start:], ",; ")
	for _, key := range [...]string{"END=", "SVLEN=", "SVTYPE=", "ID=", "gene_id ", "Is_circular=", "<"} {
		if bytes.HasPrefix(item, []byte(key)) {
			limit *= 2
		}
	}
	if len(a.line)-a.columnStart > limit {
		a.line = a.line[:a.start]
	}
	a.start = len(a.line)
}
