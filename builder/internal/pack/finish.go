package pack

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// minShare is the fewest bytes worth a thread.
const minShare = 256 << 10

// Close ends the last record's letters and settles the alphabet. Unless the
// Packer is then Counting, Text has the result.
func (p *Packer) Close() error {
	err := p.Flush()
	if err == nil && p.alphabet == 0 {
		err = p.choose()
	}
	if err == nil && p.alphabet == index.Protein {
		err = p.keep(func() error { return p.findSegments(p.data.Items, 0, residues) })
	}
	return cmp.Or(err, p.keep(func() error { return p.starts.Append(p.stored) }))
}

// Text returns the text, less its names, and the array behind its Packed.
func (p *Packer) Text(threads int) (index.Text, *mem.Array[byte], error) {
	t := index.Text{Alphabet: p.alphabet, Letters: []byte("ACGT"), Bits: 2, Len: p.stored}
	if p.alphabet != index.DNA {
		t.Letters, t.Bits = p.narrow(threads)
	}
	err := cmp.Or(p.data.Trim(), p.segments.Trim(), p.starts.Trim())
	t.Packed, t.Segments, t.Starts = p.data.Items, p.segments.Items, p.starts.Items
	return t, p.data.array, err
}

// narrow recodes the data from a byte a position to the fewest bits, in place.
func (p *Packer) narrow(threads int) (letters []byte, bits uint) {
	data := p.data.Items
	if p.alphabet == index.Bytes {
		p.hideBreaks(p.anySymbol())
	}
	shares := share(data, threads)
	letters, codes := p.codeTable(occurring(shares))
	if len(p.segments.Items) == 0 {
		letters = nil
	}
	bits = width(len(letters))
	if p.alphabet == index.Bytes && len(letters) > 0 {
		p.hideBreaks(letters[0])
	}
	if len(letters) == 256 {
		return letters, bits
	}
	inParallel(shares, func(_ int, s []byte) { encode(s, s, codes, bits) })
	size := 0
	for _, s := range shares {
		size += copy(data[size:], s[:packedSize(len(s), bits)])
	}
	p.data.Items = data[:size]
	return letters, bits
}

// width returns the fewest bits, at least 1, that number n letters.
func width(n int) uint { return uint(bits.Len(uint(max(n, 2) - 1))) }

// anySymbol returns a byte that occurs in the text, if any does.
func (p *Packer) anySymbol() byte {
	if len(p.segments.Items) == 0 {
		return 0
	}
	return p.data.Items[p.segments.Items[0].Start]
}

// hideBreaks writes c over the break after each record. Raw bytes have no value
// to spare for a break, so it borrows a symbol's.
func (p *Packer) hideBreaks(c byte) {
	for _, next := range p.starts.Items[1:] {
		p.data.Items[next-1] = c
	}
}

// codeTable numbers the symbols among the bytes seen.
func (p *Packer) codeTable(seen *set) (letters []byte, codes *[256]byte) {
	codes = new([256]byte)
	for i := range 256 {
		c, twin := byte(i), byte(i)
		if p.alphabet == index.Protein {
			if twin |= 0x20; twin == c || residues.has[c] == 0 {
				continue
			}
		}
		if seen.has[c]|seen.has[twin] != 0 {
			codes[c], codes[twin] = byte(len(letters)), byte(len(letters))
			letters = append(letters, c)
		}
	}
	return letters, codes
}

// occurring returns the bytes that occur in the shares.
func occurring(shares [][]byte) *set {
	sets := make([]set, len(shares))
	inParallel(shares, func(i int, s []byte) { sets[i].addAll(s) })
	all := new(set)
	for i := range sets {
		for c, has := range sets[i].has {
			if has != 0 {
				all.add(byte(c))
			}
		}
	}
	return all
}

// share cuts data into a part for each thread, at multiples of eight positions,
// where codes of any width start on a byte.
func share(data []byte, threads int) [][]byte {
	return slices.Collect(slices.Chunk(data, max(minShare, len(data)/max(threads, 1)&^7+8)))
}

func inParallel(shares [][]byte, work func(i int, share []byte)) {
	var wg sync.WaitGroup
	for i, s := range shares {
		wg.Go(func() { work(i, s) })
	}
	wg.Wait()
}
