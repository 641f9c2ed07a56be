package bigwig

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	chromTreeMagic      = 0x78CA8C91
	chromTreeHeaderSize = 32

	// MaxLeafNames is the most names that go in one leaf of the tree, and so the
	// most that igv.js is sure to find. It compares names by locale at an inner
	// node, where the format orders them by byte, and takes the wrong branch.
	// A leaf could hold twice as many, but old Java readers take its count as signed.
	MaxLeafNames = math.MaxInt16
)

// A Chrom is a chromosome.
type Chrom struct {
	Name string
	Len  int64
}

// sortChroms checks that the format can hold chroms, and returns them in order
// of name, and where each one went. That place is its id in the file: old Java
// readers take a node's first and last ids for its lowest and highest.
func sortChroms(chroms []Chrom) (sorted []Chrom, ids []uint32, err error) {
	if len(chroms) == 0 || int64(len(chroms)) > math.MaxUint32 {
		return nil, nil, errors.New("a bigWig holds from 1 to 4,294,967,295 chromosomes")
	}
	order := make([]uint32, len(chroms))
	for i, c := range chroms {
		if c.Len > math.MaxUint32 {
			return nil, nil, fmt.Errorf("%q has %d positions, and a bigWig's limit is 4,294,967,295; write bedGraph instead", c.Name, c.Len)
		}
		if c.Name == "" || strings.Contains(c.Name, "\x00") {
			return nil, nil, fmt.Errorf("a bigWig cannot hold the name %q; write bedGraph instead", c.Name)
		}
		order[i] = uint32(i)
	}
	slices.SortFunc(order, func(a, b uint32) int { return strings.Compare(chroms[a].Name, chroms[b].Name) })
	sorted, ids = make([]Chrom, len(chroms)), make([]uint32, len(chroms))
	for id, i := range order {
		sorted[id], ids[i] = chroms[i], uint32(id)
		if name := sorted[id].Name; id > 0 && name == sorted[id-1].Name {
			return nil, nil, fmt.Errorf("a bigWig cannot hold two chromosomes named %q", name)
		}
	}
	return sorted, ids, nil
}

// writeChromTree writes the B+ tree from a name to its id and length. An
// inner entry has the first name beneath it. Names are padded with zeros.
func writeChromTree(out *appender, chroms []Chrom) {
	keySize := len(slices.MaxFunc(chroms, func(a, b Chrom) int { return len(a.Name) - len(b.Name) }).Name)
	tree := newTreeShape(int64(len(chroms)), MaxLeafNames, int64(keySize+8), int64(keySize+8))
	b := le.AppendUint32(nil, chromTreeMagic)
	b = le.AppendUint32(b, uint32(tree.fanout))
	b = le.AppendUint32(b, uint32(keySize))
	b = le.AppendUint32(b, 8) // the size of a value
	b = le.AppendUint64(b, uint64(len(chroms)))
	out.put(append(b, make([]byte, chromTreeHeaderSize-len(b))...))

	padding := make([]byte, keySize)
	appendKey := func(b []byte, i int64) []byte {
		name := chroms[i].Name
		return append(append(b, name...), padding[len(name):]...)
	}
	tree.write(out,
		func(b []byte, first, _ int64) []byte { return appendKey(b, first) },
		func(b []byte, i int64) []byte {
			b = le.AppendUint32(appendKey(b, i), uint32(i))
			return le.AppendUint32(b, uint32(chroms[i].Len))
		})
}
