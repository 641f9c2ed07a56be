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

// A counter finds many patterns in one pass. It cuts each into one more piece
// than there are mismatches, so that one piece must match, and looks for the
// last k bases of every piece.
type counter struct {
	mismatches, k int
	present       []uint64 // a bit for each key of byKey, modulo its size; it fits the cache
	byKey         map[uint32][]anchor
}

// An anchor is a piece of a pattern.
type anchor struct {
	pattern
	piece int
}

const presentBits = 1 << 24

func newCounter(patterns []pattern, mismatches int) *counter {
	c := &counter{mismatches, 16, make([]uint64, presentBits/64), map[uint32][]anchor{}}
	for _, p := range patterns {
		c.k = min(c.k, len(p.bases)/(mismatches+1))
	}
	for _, p := range patterns {
		for piece := range mismatches + 1 {
			var key uint32
			for _, b := range p.bases[c.end(p, piece)-c.k : c.end(p, piece)] {
				key = key<<2 | code(b)
			}
			c.present[key%presentBits/64] |= 1 << (key % 64)
			c.byKey[key] = append(c.byKey[key], anchor{p, piece})
		}
	}
	return c
}

func (c *counter) end(p pattern, piece int) int {
	return len(p.bases) * (piece + 1) / (c.mismatches + 1)
}

func (c *counter) scan(_ string, bases []byte) {
	var key uint32
	mask := uint32(1)<<(2*c.k) - 1
	for i, b := range bases {
		key = (key<<2 | code(b)) & mask
		if c.present[key%presentBits/64]>>(key%64)&1 == 0 {
			continue
		}
		for _, a := range c.byKey[key] {
			if *a.count > 1 {
				continue
			}
			if start := i + 1 - c.end(a.pattern, a.piece); start >= 0 && c.occursAt(a, bases[start:]) {
				*a.count++
			}
		}
	}
}

// occursAt reports whether text starts with a's pattern, and a is the first of
// its pieces to show that, so that no occurrence counts twice.
func (c *counter) occursAt(a anchor, text []byte) bool {
	if len(text) < len(a.bases) {
		return false
	}
	left := c.mismatches
	for i, b := range a.bases {
		if text[i] != b {
			if left--; left < 0 || text[i] == 'N' {
				return false
			}
		}
	}
	for piece := range a.piece + 1 {
		end := c.end(a.pattern, piece)
		if bytes.Equal(text[end-c.k:end], a.bases[end-c.k:end]) {
			return piece == a.piece
		}
	}
	return false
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
