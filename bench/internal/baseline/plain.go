package baseline

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"

	"github.com/edsrzf/mmap-go"

	"github.com/lrindex/lrindex/index"
)

// words is an array of 32-bit numbers in a mapped file.
type words []byte

func (w words) at(i int) int { return int(binary.LittleEndian.Uint32(w[4*i : 4*i+4])) }

func (w words) set(i, value int) { binary.LittleEndian.PutUint32(w[4*i:], uint32(value)) }

// Plain is the paper's index as it describes it: the arrays LLRc, L and R, and
// an RMQ, mapped from a file. It checks nothing.
type Plain struct {
	left  words // left[y] counts the useful LLRs that end at or before y
	right words // right[x] counts those that start at or before x
	rmq
	mapping mmap.MMap
}

// NewPlain writes the arrays for n positions, at least one, to a file and maps it.
func NewPlain(path string, llrc []LLR, n int) (*Plain, error) {
	p := &Plain{rmq: rmq{blocks: len(llrc) / block}}
	data := make([]byte, 4*(2*n+entryWords*len(llrc)+p.tableWords()))
	p.divide(data, n, len(llrc))
	p.fillLR(llrc, n)
	p.fill(llrc)
	if err := p.mapCopy(path, data); err != nil {
		return nil, err
	}
	p.divide(p.mapping, n, len(llrc))
	return p, nil
}

func (p *Plain) divide(data []byte, n, useful int) {
	p.left, p.right, data = data[:4*n], data[4*n:8*n], data[8*n:]
	p.entries, p.table = data[:4*entryWords*useful], data[4*entryWords*useful:]
}

func (p *Plain) fillLR(llrc []LLR, n int) {
	ended, started := 0, 0
	for i := range n {
		if ended < len(llrc) && int(llrc[ended].End) == i {
			ended++
		}
		if started < len(llrc) && int(llrc[started].Start) == i {
			started++
		}
		p.left.set(i, ended)
		p.right.set(i, started)
	}
}

// mapCopy syncs the file and reads the mapping once, so that no measurement pays
// for writing it back or for a page fault.
func (p *Plain) mapCopy(path string, data []byte) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = f.Write(data)
	if err = errors.Join(err, f.Sync()); err != nil {
		return err
	}
	if p.mapping, err = mmap.Map(f, mmap.RDONLY, 0); err != nil {
		return err
	}
	if !bytes.Equal(p.mapping, data) {
		return errors.Join(errors.New(path+" does not hold what was written"), p.Close())
	}
	return nil
}

// Size returns the size of the file.
func (p *Plain) Size() int64 { return int64(len(p.mapping)) }

// Close unmaps the file.
func (p *Plain) Close() error { return p.mapping.Unmap() }

// candidates returns the range of LLRc that covers [start, end): l to r inclusive.
func (p *Plain) candidates(start, end int64) (l, r int) {
	return p.left.at(int(end - 1)), p.right.at(int(start)) - 1
}

// Longest returns the leftmost longest repeat that covers [start, end), in O(1).
func (p *Plain) Longest(start, end int64) index.Span {
	l, r := p.candidates(start, end)
	if l > r {
		return index.Span{}
	}
	return p.span(p.best(l, r))
}

// LongestBatch answers each of spans in hits. It reads L and R for all of them
// first, so that their cache misses overlap.
func (p *Plain) LongestBatch(hits, spans []index.Span) {
	for i, s := range spans {
		l, r := p.candidates(s.Start, s.End)
		hits[i] = index.Span{Start: int64(l), End: int64(r)}
	}
	for i, c := range hits[:len(spans)] {
		hits[i] = index.Span{}
		if c.Start <= c.End {
			hits[i] = p.span(p.best(int(c.Start), int(c.End)))
		}
	}
}

// AllLongest appends every longest repeat that covers [start, end), in O(1)
// each. The RMQ prefers the leftmost, so only the range to its right is left.
func (p *Plain) AllLongest(dst []index.Span, start, end int64) []index.Span {
	longest := 0
	for l, r := p.candidates(start, end); l <= r; {
		i := p.best(l, r)
		if p.length(i) < longest {
			break
		}
		dst, longest, l = append(dst, p.span(i)), p.length(i), i+1
	}
	return dst
}
