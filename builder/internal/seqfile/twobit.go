package seqfile

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

const twoBitSignature = 0x1a412743

// twoBitOrder returns the byte order of a UCSC .2bit file, or nil for any other.
func twoBitOrder(head []byte) binary.ByteOrder {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(head) >= 4 && order.Uint32(head) == twoBitSignature {
			return order
		}
	}
	return nil
}

// twoBitLetters gives the four bases of each byte, first base lowest.
var twoBitLetters = func() (table [256]uint32) {
	for b := range table {
		for i := range 4 {
			table[b] |= uint32("TCAG"[b>>(6-2*i)&3]) << (8 * i)
		}
	}
	return table
}()

// A twoBit reads a .2bit file front to back, so that it may be a pipe. After a
// failed read it yields zeros, and err is set.
type twoBit struct {
	*parser
	src    *bufio.Reader
	order  binary.ByteOrder
	offset int64
	err    error

	// Each of entries has a record's offset as Start, and as End the place in
	// labels of its name, after a length byte.
	entries pack.List[index.Span]
	labels  pack.List[byte]
	gaps    pack.List[index.Span]
	text    [16 << 10]byte
}

func (p *parser) readTwoBit(r io.Reader, order binary.ByteOrder) error {
	// The directory is needed even to count the records, so it cannot give way to
	// the budget; the text, if there is no room for both, does.
	own := mem.NewBudget(math.MaxInt64)
	t := &twoBit{
		parser: p, src: bufio.NewReaderSize(r, 64<<10), order: order,
		entries: pack.NewList[index.Span](own), labels: pack.NewList[byte](own), gaps: pack.NewList[index.Span](own),
	}
	defer t.entries.Free()
	defer t.labels.Free()
	defer t.gaps.Free()
	if err := t.readDirectory(); err != nil {
		return err
	}
	if err := p.charge(math.MaxInt64 - own.Left()); err != nil {
		return err
	}
	p.packer.Assume(index.DNA)
	for _, e := range t.entries.Items {
		label := t.labels.Items[e.End:]
		if err := t.readRecord(label[1:][:label[0]], e.Start); err != nil {
			return err
		}
	}
	return t.passRest()
}

// passRest judges what follows the last record. Some writers leave a few bytes;
// more could be another file, or records that the directory has lost.
func (t *twoBit) passRest() error {
	const smallestRecord = 16
	rest, err := io.Copy(io.Discard, t.src)
	if rest >= smallestRecord && err == nil {
		return fmt.Errorf("%d bytes follow the last record of the .2bit file; if files were joined, give them separately", rest)
	}
	return err
}

// readDirectory reads the names and offsets, and puts them in file order.
func (t *twoBit) readDirectory() error {
	_, version, count, _ := t.word(), t.word(), t.word(), t.word()
	if version > 1 {
		return fmt.Errorf("this is a .2bit file of version %d, and only 0 and 1 are known; convert it with twoBitToFa", version)
	}
	for ; count > 0 && t.err == nil; count-- {
		entry := index.Span{End: int64(len(t.labels.Items))}
		size := t.take(1)[0]
		if err := cmp.Or(t.labels.Append(size), t.labels.Append(t.take(int(size))...)); err != nil {
			return err
		}
		if version == 0 {
			entry.Start = t.word()
		} else {
			entry.Start = int64(t.order.Uint64(t.take(8)))
		}
		if err := t.entries.Append(entry); err != nil {
			return err
		}
	}
	if t.err == nil && len(t.entries.Items) == 0 {
		return errors.New("the .2bit file has no records")
	}
	slices.SortFunc(t.entries.Items, byStart)
	return t.err
}

func byStart(a, b index.Span) int { return cmp.Compare(a.Start, b.Start) }

func (t *twoBit) readRecord(name []byte, offset int64) error {
	if err := t.begin(name, t.place()); err != nil {
		return err
	}
	t.noteRecord(t.place(), nil, false)
	if offset < t.offset {
		return t.errorf("the .2bit file is damaged: the record overlaps what is before it")
	}
	t.skip(offset - t.offset)
	length := t.word()
	if err := cmp.Or(t.sink.Fits(length), t.readGaps(length)); err != nil {
		return err
	}
	t.skip(8*t.word() + 4) // the runs of lower case, and a reserved word
	if err := cmp.Or(t.readBases(length), t.err); err != nil {
		return err
	}
	return t.end()
}

// readGaps reads the runs of N: their number, their starts, then their sizes.
func (t *twoBit) readGaps(length int64) error {
	t.gaps.Items = t.gaps.Items[:0]
	for count := t.word(); count > 0 && t.err == nil; count-- {
		if err := t.gaps.Append(index.Span{Start: t.word()}); err != nil {
			return err
		}
	}
	for i := range t.gaps.Items {
		gap := &t.gaps.Items[i]
		if gap.End = gap.Start + t.word(); gap.End > length && t.err == nil {
			return t.errorf("the .2bit file is damaged: a run of N ends at %d, past the length %d", gap.End, length)
		}
	}
	slices.SortFunc(t.gaps.Items, byStart)
	return t.err
}

func (t *twoBit) readBases(length int64) error {
	gaps, reach := t.gaps.Items, int64(0) // reach is where the gaps begun so far end.
	for start := int64(0); start < length && t.err == nil; start += int64(len(t.text)) {
		n := min(length-start, int64(len(t.text)))
		for i, b := range t.take(int(n+3) / 4) {
			binary.LittleEndian.PutUint32(t.text[4*i:], twoBitLetters[b])
		}
		for at := start; ; gaps = gaps[1:] {
			for ; at < min(reach, start+n); at++ {
				t.text[at-start] = 'N'
			}
			if len(gaps) == 0 || gaps[0].Start >= start+n {
				break
			}
			at, reach = max(at, gaps[0].Start), max(reach, gaps[0].End)
		}
		if _, _, err := t.sink.Letters(t.text[:n]); err != nil {
			return err
		}
	}
	return nil
}

// take returns the next n bytes, which are valid until the next read.
func (t *twoBit) take(n int) []byte {
	b, _ := t.src.Peek(n) // skip meets the same error.
	if t.skip(int64(n)); t.err != nil {
		return make([]byte, n)
	}
	return b
}

func (t *twoBit) word() int64 { return int64(t.order.Uint32(t.take(4))) }

func (t *twoBit) skip(n int64) {
	for n > 0 && t.err == nil {
		done, err := t.src.Discard(int(min(n, 1<<30)))
		if t.offset, n = t.offset+int64(done), n-int64(done); err != nil {
			t.err = t.errorf("the .2bit file is cut short after %d bytes; copy or download it again", t.offset)
		}
	}
}
