package pack

import (
	"encoding/binary"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// A drain takes the letters of a Packer that keeps none.
type drain struct {
	spelling *[256]byte // of each letter; nil for bytes
	use      func(letters []byte) error
}

// NewStream returns a Packer that judges the alphabet as one from New does, but
// keeps nothing. It passes the letters to use, a stage at a time, as an index of
// the alphabet spelled would spell them: in capitals, and a break as N or X.
func NewStream(alphabet, spelled index.Alphabet, use func(letters []byte) error) *Packer {
	p := New(alphabet, mem.NewBudget(0))
	p.drain = &drain{spellings[spelled], use}
	return p
}

var spellings = map[index.Alphabet]*[256]byte{index.DNA: spelling(bases, 'N', 'T'), index.Protein: spelling(residues, 'X', 'U')}

func spelling(symbols *set, gap, u byte) *[256]byte {
	table := new([256]byte)
	for c := range table {
		if table[c] = gap; symbols.has[c] != 0 {
			table[c] = byte(c) &^ 0x20
		}
	}
	table['U'], table['u'] = u, u
	return table
}

// pass spells letters in place, and passes them on.
func (d *drain) pass(letters []byte, onlyBases bool) error {
	rest := letters
	// Bases need no table: clear the bit of lower case, and make U a T by clearing
	// bit 0 where bit 4 is set, which it is in no other base.
	for ; onlyBases && len(rest) >= 8; rest = rest[8:] {
		const ones = 0x0101010101010101
		w := binary.LittleEndian.Uint64(rest)
		binary.LittleEndian.PutUint64(rest, w&^(0x20*ones|w>>4&ones))
	}
	if table := d.spelling; table != nil {
		for i, c := range rest {
			rest[i] = table[c]
		}
	}
	return d.use(letters)
}
