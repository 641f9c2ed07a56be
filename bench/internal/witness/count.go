package witness

import (
	"bufio"
	"bytes"
	"os"
)

// A pattern is a string to look for, and where to count it.
type pattern struct {
	bases []byte
	count *int64
}

// code numbers A, C, T and G from 0 to 3.
func code(base byte) uint32 { return uint32(base >> 1 & 3) }

// A counter finds many patterns in one pass, by their last k bases.
type counter struct {
	mask    uint32
	present []uint64 // a bit for each key of byKey; it fits the cache
	byKey   map[uint32][]pattern
}

func newCounter(patterns []pattern) *counter {
	k := 12
	for _, p := range patterns {
		k = min(k, len(p.bases))
	}
	c := &counter{1<<(2*k) - 1, make([]uint64, 1<<(2*k)/64+1), map[uint32][]pattern{}}
	for _, p := range patterns {
		var key uint32
		for _, b := range p.bases[len(p.bases)-k:] {
			key = key<<2 | code(b)
		}
		c.present[key/64] |= 1 << (key % 64)
		c.byKey[key] = append(c.byKey[key], p)
	}
	return c
}

func (c *counter) scan(_ string, bases []byte) {
	var key uint32
	for i, b := range bases {
		key = (key<<2 | code(b)) & c.mask
		if c.present[key/64]>>(key%64)&1 == 0 {
			continue
		}
		for _, p := range c.byKey[key] {
			if bytes.HasSuffix(bases[:i+1], p.bases) {
				*p.count++
			}
		}
	}
}

// eachRecord calls visit with each record of a FASTA file. It shares no code
// with the parser under test. bases is valid only during the call.
func eachRecord(path string, visit func(name string, bases []byte)) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	lines := bufio.NewScanner(bufio.NewReaderSize(f, 1<<20))
	var name string
	var bases []byte
	for lines.Scan() {
		if header, ok := bytes.CutPrefix(lines.Bytes(), []byte(">")); ok {
			visit(name, bases)
			name, bases = string(header), bases[:0]
		} else {
			bases = append(bases, lines.Bytes()...)
		}
	}
	visit(name, bases)
	return lines.Err()
}
