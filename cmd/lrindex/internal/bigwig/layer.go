package bigwig

import (
	"bufio"
	"io"
)

const (
	rTreeMagic  = 0x2468ACE0
	rTreeFanout = 256
	boundsSize  = 16
)

// A place is a chromosome's number above a position, so places sort as the file does.
type place uint64

func placeOf(chrom int, base int64) place { return place(chrom)<<32 | place(base) }

func (p place) chrom() uint32 { return uint32(p >> 32) }
func (p place) base() uint32  { return uint32(p) }

// A bounds is the places from start up to end.
type bounds struct{ start, end place }

func (r bounds) append(b []byte) []byte {
	for _, p := range [...]place{r.start, r.end} {
		b = le.AppendUint32(le.AppendUint32(b, p.chrom()), p.base())
	}
	return b
}

// A layer is compressed blocks, end to end, and what their R tree needs: the
// values, or one zoom level.
type layer struct {
	data   io.Writer
	blocks int64
	leaves spool    // each block's bounds and size
	nodes  []bounds // of each rTreeFanout blocks
}

func (l *layer) add(r bounds, block []byte) error {
	if l.blocks%rTreeFanout == 0 {
		l.nodes = append(l.nodes, r)
	}
	l.nodes[len(l.nodes)-1].end = r.end
	l.blocks++
	var leaf [boundsSize + 8]byte
	if _, err := l.leaves.Write(le.AppendUint64(r.append(leaf[:0]), uint64(len(block)))); err != nil {
		return err
	}
	_, err := l.data.Write(block)
	return err
}

// span returns the bounds of the blocks from first up to end, which make up whole nodes.
func (l *layer) span(first, end int64) bounds {
	if first == end {
		return bounds{}
	}
	return bounds{l.nodes[first/rTreeFanout].start, l.nodes[(end-1)/rTreeFanout].end}
}

// writeTree writes the R tree of the blocks, which lie from offset up to the
// end of out.
func (l *layer) writeTree(out *appender, offset int64, itemsPerBlock uint32) {
	tree := newTreeShape(l.blocks, rTreeFanout, boundsSize+8, boundsSize+16)
	b := le.AppendUint32(nil, rTreeMagic)
	b = le.AppendUint32(b, uint32(tree.fanout))
	b = le.AppendUint64(b, uint64(l.blocks))
	b = l.span(0, l.blocks).append(b)
	b = le.AppendUint64(b, uint64(out.offset))
	b = le.AppendUint32(b, itemsPerBlock)
	out.put(le.AppendUint32(b, 0))

	leaves := bufio.NewReader(l.leaves.reader())
	leaf := make([]byte, boundsSize+8)
	tree.write(out,
		func(b []byte, first, end int64) []byte { return l.span(first, end).append(b) },
		func(b []byte, _ int64) []byte {
			_, err := io.ReadFull(leaves, leaf)
			out.fail(err)
			size := le.Uint64(leaf[boundsSize:])
			b = le.AppendUint64(append(b, leaf[:boundsSize]...), uint64(offset))
			offset += int64(size)
			return le.AppendUint64(b, size)
		})
}
