package reader_test

import (
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"runtime/metrics"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

// An edit takes a section's number, an operation, a 16-bit offset and a 32-bit
// value.
const editSize = 8

// applyEdit changes a section in one of the ways that are likely to upset a
// count, an offset or a length.
func applyEdit(sections []looseSection, edit []byte) {
	le := binary.LittleEndian
	s := &sections[int(edit[0])%len(sections)]
	at, value := int(le.Uint16(edit[2:]))%(len(s.data)+1), le.Uint32(edit[4:])
	rest := s.data[at:]
	switch edit[1] % 8 {
	case 0:
		copy(rest, edit[4:5])
	case 1:
		copy(s.data[at&^3:], edit[4:])
	case 2: // a word of any magnitude and either sign
		copy(s.data[at&^7:], le.AppendUint64(nil, uint64(int64(int8(value))<<(value>>8%64))))
	case 3: // off by a little
		if word := s.data[at&^3:]; len(word) >= 4 {
			le.PutUint32(word, le.Uint32(word)+value%5-2)
		}
	case 4:
		copy(rest, slices.Repeat(edit[4:5], int(edit[5])))
	case 5:
		copy(rest, s.data[value%uint32(len(s.data)+1):])
	case 6:
		s.data = s.data[:at]
	case 7:
		s.data = append(s.data, make([]byte, edit[4])...)
	}
}

// endure puts the questions to a file with valid checksums and nonsense inside.
// Any answers will do, but no panic, endless loop or large allocation.
func (s specimen) endure(t *testing.T, sections []looseSection) {
	file := reassemble(t, sections)
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(allocated)
	before := allocated[0].Value.Uint64()
	expect := func(name string, err error) {
		is := func(target error) bool { return errors.Is(err, target) }
		if !slices.ContainsFunc([]error{nil, reader.ErrDamaged, reader.ErrNewerVersion, reader.ErrOutOfRange, reader.ErrUnknownRecord, reader.ErrLeftOut}, is) {
			t.Fatalf("%s: %v", name, err)
		}
	}
	ix, err := reader.Load(file)
	if expect("Load", err); err == nil {
		var got transcript
		for _, q := range s.questions {
			got = got[:0]
			expect(q.name, q.ask(ix, &got))
		}
		expect("Verify", ix.Verify(t.Context()))
	}
	metrics.Read(allocated)
	if used := allocated[0].Value.Uint64() - before; used > 64<<20 {
		t.Fatalf("a file of %d bytes made the reader allocate %d", len(file), used)
	}
}

func TestNonsenseInEachWord(t *testing.T) {
	s := smallSpecimen(t)
	for i, info := range s.sections {
		for at := 0; at+4 <= int(info.Size); at += byEffort(44, 4, 4) {
			for _, value := range []uint32{0, 1, 1 << 30, 1<<32 - 1} {
				sections := s.takeApart()
				binary.LittleEndian.PutUint32(sections[i].data[at:], value)
				s.endure(t, sections)
			}
		}
	}
}

func TestMissingSection(t *testing.T) {
	s := smallSpecimen(t)
	for i, info := range s.sections {
		sections := slices.Delete(s.takeApart(), i, i+1)
		s.endure(t, sections)
		if _, err := reader.Load(reassemble(t, sections)); info.Required && !errors.Is(err, reader.ErrDamaged) {
			t.Errorf("without section %s: %v", info.Tag, err)
		}
	}
}

// FuzzNonsense edits the sections of an index and recomputes its checksums.
func FuzzNonsense(f *testing.F) {
	specimens := []specimen{
		smallSpecimen(f),
		newSpecimen(f, goldenBytes(f, "protein.fa"), builder.Options{}, 97),
		newSpecimen(f, goldenBytes(f, "bytes.bin"), builder.Options{}, 97),
		newSpecimen(f, goldenBytes(f, "protein.fa"), builder.Options{Lean: true}, 97),
		largeSpecimen(f, 499),
		comparisonSpecimen(f),
	}
	random := rand.NewChaCha8([32]byte{})
	for i := range byEffort(10, 100, 20000) {
		edits := make([]byte, editSize*(1+i%3))
		random.Read(edits)
		f.Add(uint8(i), edits)
	}
	f.Fuzz(func(t *testing.T, which uint8, edits []byte) {
		s := specimens[int(which)%len(specimens)]
		sections := s.takeApart()
		for ; len(edits) >= editSize; edits = edits[editSize:] {
			applyEdit(sections, edits)
		}
		s.endure(t, sections)
	})
}
