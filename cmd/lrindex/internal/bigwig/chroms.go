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
)

// A Chrom is a chromosome. Its number in the file is its index in NewWriter's list.
type Chrom struct {
	Name string
	Len  int64
}

// sortChroms checks that the format can hold chroms, and returns their numbers
// in order of name.
func sortChroms(chroms []Chrom) ([]uint32, error) {
	if len(chroms) == 0 || int64(len(chroms)) > math.MaxUint32 {
		return nil, errors.New("a bigWig holds from 1 to 4,294,967,295 chromosomes")
	}
	order := make([]uint32, len(chroms))
	for i, c := range chroms {
		if c.Len > math.MaxUint32 {
			return nil, fmt.Errorf("%q has %d positions, and a bigWig's limit is 4,294,967,295; write bedGraph instead", c.Name, c.Len)
		}
		if c.Name == "" || strings.Contains(c.Name, "\x00") {
			return nil, fmt.Errorf("a bigWig cannot hold the name %q; write bedGraph instead", c.Name)
		}
		order[i] = uint32(i)
	}
	slices.SortFunc(order, func(a, b uint32) int { return strings.Compare(chroms[a].Name, chroms[b].Name) })
	for i := 1; i < len(order); i++ {
		if name := chroms[order[i]].Name; name == chroms[order[i-1]].Name {
			return nil, fmt.Errorf("a bigWig cannot hold two chromosomes named %q", name)
		}
	}
	return order, nil
}

// writeChromTree writes the B+ tree from a name to its number and length. An
// inner entry has the first name beneath it. Names are padded with zeros.
func writeChromTree(out *output, chroms []Chrom, order []uint32) {
	keySize := len(slices.MaxFunc(chroms, func(a, b Chrom) int { return len(a.Name) - len(b.Name) }).Name)
	shape := newShape(int64(len(chroms)), int64(keySize+8), int64(keySize+8))
	b := le.AppendUint32(nil, chromTreeMagic)
	b = le.AppendUint32(b, uint32(shape.fanout))
	b = le.AppendUint32(b, uint32(keySize))
	b = le.AppendUint32(b, 8) // the size of a value
	b = le.AppendUint64(b, uint64(len(chroms)))
	out.put(append(b, make([]byte, chromTreeHeaderSize-len(b))...))

	padding := make([]byte, keySize)
	appendKey := func(b []byte, i int64) []byte {
		name := chroms[order[i]].Name
		return append(append(b, name...), padding[len(name):]...)
	}
	shape.write(out,
		func(b []byte, first, _ int64) []byte { return appendKey(b, first) },
		func(b []byte, i int64) []byte {
			b = le.AppendUint32(appendKey(b, i), order[i])
			return le.AppendUint32(b, uint32(chroms[order[i]].Len))
		})
}
