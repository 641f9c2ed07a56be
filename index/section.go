package index

import (
	"errors"
	"fmt"
	"sync/atomic"
)

// A Section is the bytes of one Part, and the means to check them.
type Section struct {
	Data []byte

	// Bit b%32 of Checked[b/32] is set once block b of Data is known to be
	// intact. A View calls Check before it reads any other block, and Check
	// sets the bit if it returns nil.
	Checked []atomic.Uint32
	Check   func(block int) error
}

// The errors that packages reader and scan share, so that [errors.Is] takes
// either's for the other's. Callers use them under those packages' names.
var (
	ErrUnknownRecord = errors.New("unknown record")
	ErrOutOfRange    = errors.New("out of range")
)

// Damage says why a section cannot be used.
type Damage struct {
	Tag   string
	Cause error // from Section.Check, or the rule of the format that is broken
}

func (d *Damage) Error() string { return fmt.Sprintf("section %s: %v", d.Tag, d.Cause) }

// Unwrap returns d.Cause.
func (d *Damage) Unwrap() error { return d.Cause }

// A section is a Section that a View reads. Its contents are never trusted.
type section struct {
	Section
	tag string
}

// bytes returns n checked bytes from off.
func (s *section) bytes(off, n int64) []byte {
	if off < 0 || n < 0 || off > int64(len(s.Data))-n {
		s.damaged("a reference points outside it")
	}
	for block := uint(off) / BlockSize; block*BlockSize < uint(off+n); block++ {
		if !s.checked(block) {
			s.check(block)
		}
	}
	return s.Data[off : off+n]
}

// touch brings the byte at off, if there is one, into the cache. The result
// means nothing, but must be kept or the load is dropped.
func (s *Section) touch(off int64) byte {
	if uint64(off) < uint64(len(s.Data)) {
		return s.Data[off]
	}
	return 0
}

func (s *Section) checked(block uint) bool {
	return s.Checked[block/32].Load()&(1<<(block%32)) != 0
}

func (s *section) check(block uint) {
	if err := s.Check(int(block)); err != nil {
		panic(&Damage{s.tag, err})
	}
}

// damaged abandons the query.
func (s *section) damaged(why string) {
	panic(&Damage{s.tag, errors.New(why)})
}
