package bigwig

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"strings"
	"testing"
)

// The structures of the format, as its description lists them.
type (
	fileHeader struct {
		Magic               uint32
		Version, ZoomLevels uint16
		Chroms, Data, Index uint64
		Fields, Defined     uint16
		Schema, Summary     uint64
		BufferSize          uint32
		Extension           uint64
	}
	zoomHeader struct {
		Width, Reserved uint32
		Data, Index     uint64
	}
	totalSummary struct {
		Count                  uint64
		Min, Max, Sum, Squares float64
	}
	chromHeader struct {
		Magic, Fanout, KeySize, ValueSize uint32
		Count, Reserved                   uint64
	}
	box         struct{ StartChrom, Start, EndChrom, End uint32 }
	indexHeader struct {
		Magic, Fanout     uint32
		Count             uint64
		Box               box
		DataEnd           uint64
		PerSlot, Reserved uint32
	}
	nodeHeader struct {
		IsLeaf, Reserved uint8
		Count            uint16
	}
	sectionHeader struct {
		Chrom, Start, End, Step, Span uint32
		Type, Reserved                uint8
		Count                         uint16
	}
	item struct {
		Chrom, Start, End uint32
		Value             float32
	}
	zoomRecord struct {
		Chrom, Start, End, Count uint32
		Min, Max, Sum, Squares   float32
	}
)

// A decoder reads a file through its trees, and fails the test if they are unsound.
type decoder struct {
	t      *testing.T
	file   []byte
	header fileHeader
	zlib   io.ReadCloser
}

func newDecoder(t *testing.T, file []byte) *decoder {
	d := &decoder{t: t, file: file}
	d.header = read[fileHeader](d, new(uint64))
	d.require(d.header.Magic == 0x888FFC26 && d.header.Version == 4, "magic number and version")
	d.require(bytes.HasSuffix(file, file[:4]), "closing magic number")
	return d
}

func (d *decoder) require(ok bool, what string) {
	if !ok {
		d.t.Helper()
		d.t.Fatalf("wrong %s", what)
	}
}

// read decodes the T at *offset, and moves past it.
func read[T any](d *decoder, offset *uint64) (v T) {
	n, err := binary.Decode(d.file[*offset:], binary.LittleEndian, &v)
	d.require(err == nil, "offset")
	*offset += uint64(n)
	return v
}

// lookup descends the B+ tree, as a genome browser does.
func (d *decoder) lookup(name string) (id, length uint32, ok bool) {
	at := d.header.Chroms
	h := read[chromHeader](d, &at)
	d.require(h.Magic == 0x78CA8C91 && h.ValueSize == 8, "chromosome tree header")
	for {
		node := read[nodeHeader](d, &at)
		d.require(node.Count > 0 && uint32(node.Count) <= h.Fanout, "node size")
		var key string
		var value uint64
		for i := range node.Count {
			k := strings.TrimRight(string(d.file[at:][:h.KeySize]), "\x00")
			if i > 0 && k > name {
				break
			}
			at += uint64(h.KeySize)
			key, value = k, read[uint64](d, &at)
		}
		if node.IsLeaf == 1 {
			return uint32(value), uint32(value >> 32), key == name
		}
		at = value
	}
}

// blocks calls visit with each block under the R tree at index. The blocks must
// fill the file from data up to index, and visit returns their true bounds.
func (d *decoder) blocks(data, index uint64, visit func(block []byte) box) (count uint64) {
	root := index
	h := read[indexHeader](d, &root)
	d.require(h.Magic == 0x2468ACE0 && h.DataEnd == index, "R tree header")
	var walk func(at uint64) box
	walk = func(at uint64) (all box) {
		node := read[nodeHeader](d, &at)
		d.require(uint32(node.Count) <= h.Fanout, "node size")
		for i := range node.Count {
			b, child := read[box](d, &at), read[uint64](d, &at)
			if node.IsLeaf == 1 {
				d.require(child == data, "block offset")
				data += read[uint64](d, &at)
				d.require(visit(d.inflate(d.file[child:data])) == b, "leaf bounds")
				count++
			} else {
				d.require(walk(child) == b, "inner bounds")
			}
			if i == 0 {
				all = b
			}
			all.EndChrom, all.End = b.EndChrom, b.End
		}
		return all
	}
	d.require(walk(root) == h.Box && count == h.Count && data == index, "R tree totals")
	return count
}

func (d *decoder) inflate(packed []byte) []byte {
	var err error
	if d.zlib == nil {
		d.zlib, err = zlib.NewReader(bytes.NewReader(packed))
	} else {
		err = d.zlib.(zlib.Resetter).Reset(bytes.NewReader(packed), nil)
	}
	d.require(err == nil, "zlib header")
	block, err := io.ReadAll(d.zlib)
	d.require(err == nil && len(block) <= int(d.header.BufferSize), "zlib stream")
	return block
}

func (d *decoder) items() (items []item) {
	at := d.header.Data
	sections := read[uint64](d, &at)
	found := d.blocks(at, d.header.Index, func(block []byte) box {
		b, at := &decoder{t: d.t, file: block}, uint64(0)
		h := read[sectionHeader](b, &at)
		d.require(h.Type == 1 && len(block) == 24+12*int(h.Count), "section header")
		for range h.Count {
			items = append(items, item{h.Chrom, read[uint32](b, &at), read[uint32](b, &at), read[float32](b, &at)})
		}
		d.require(h.Start == items[len(items)-int(h.Count)].Start && h.End == items[len(items)-1].End, "section bounds")
		return box{h.Chrom, h.Start, h.Chrom, h.End}
	})
	d.require(found == sections, "section count")
	return items
}

func (d *decoder) zoom(level int) (width uint32, records []zoomRecord) {
	at := uint64(64 + 24*level)
	h := read[zoomHeader](d, &at)
	count := read[uint32](d, &h.Data)
	d.blocks(h.Data, h.Index, func(block []byte) box {
		some := make([]zoomRecord, len(block)/32)
		_, err := binary.Decode(block, binary.LittleEndian, some)
		d.require(err == nil && len(block)%32 == 0, "zoom block")
		records = append(records, some...)
		return box{some[0].Chrom, some[0].Start, some[len(some)-1].Chrom, some[len(some)-1].End}
	})
	d.require(int(count) == len(records), "zoom record count")
	return h.Width, records
}
