package index

import (
	"encoding/binary"
	"math/bits"
)

const tagMeta = "META"

// A Summary describes an index.
type Summary struct {
	Alphabet    Alphabet
	BothStrands bool
	Lean        bool // the sequence and the copies are left out

	Records   int64
	Positions int64 // the records' total length
	Breaks    int64 // positions inside records that match nothing
	Segments  int64 // maximal spans without a break

	Useful        int64 // useful LLRs
	Listed        int64 // those whose copies are recorded
	Long          int64 // those of MinLongLength or more
	LongestRepeat int64 // the length of the longest

	// In an index with mismatches, a substring of MinLength or more is a repeat
	// if another differs from it in at most Mismatches positions, and is unique
	// otherwise. A shorter one is neither. Both are 0 in an exact index that is
	// no comparison.
	Mismatches int
	MinLength  int64

	// In a comparison, a substring of MinLength or more is a repeat if it occurs,
	// within Mismatches, in at least Quorum of so many Backgrounds, which are
	// other genomes. Its copies in the index itself do not count. MinLength is
	// then at least 1, also without mismatches. Both are 0 in any other index.
	Quorum, Backgrounds int64

	// A comparison has Mmers positions that start a substring of MinLength with
	// no break, and SharedMmers at which that is a repeat.
	Mmers, SharedMmers int64
}

// IsComparison reports whether the index's repeats are what it shares with other
// genomes.
func (s Summary) IsComparison() bool { return s.Quorum > 0 }

// HasCopies reports whether the index records the copies of its repeats.
func (s Summary) HasCopies() bool { return !s.Lean && s.Mismatches == 0 && !s.IsComparison() }

// meta is the one section that is read on opening. It fixes the size of every
// other.
type meta struct {
	Summary
	dimensions
	nameBytes int64
	levels    int64 // of the RMQ's sparse table
	bits      uint
	letters   []byte
}

// The section is four single bytes, four zero bytes, the counts, the letters.
const (
	metaCounts  = 8
	metaLetters = metaCounts + 10*8

	flagBothStrands = 1
	flagLean        = 2
)

// counts lists the section's 8-byte numbers in order.
func (m *meta) counts() [10]*int64 {
	return [...]*int64{
		&m.length, &m.Records, &m.nameBytes, &m.Breaks, &m.Segments,
		&m.Useful, &m.Listed, &m.Long, &m.LongestRepeat, &m.levels,
	}
}

// metaPart encodes m, once it has added the counts that take a pass over t or u.
func metaPart(m meta, t *Text, u Useful) Part {
	fill := func(dst []byte, _ int64) {
		m := m
		m.nameBytes = int64(len(t.Names))
		m.Breaks = m.length - m.Records
		for _, s := range t.Segments {
			m.Breaks -= s.Len()
		}
		for i := 0; i < len(u.Marks); i += 2 {
			m.Useful += int64(bits.OnesCount64(u.Marks[i]))
		}
		m.LongestRepeat = u.longest()
		copy(dst, m.encode())
	}
	return Part{Tag: tagMeta, Required: true, Size: metaLetters + int64(len(m.letters)), Fill: fill}
}

func (m *meta) encode() []byte {
	var flags byte
	if m.BothStrands {
		flags |= flagBothStrands
	}
	if m.Lean {
		flags |= flagLean
	}
	data := []byte{byte(m.Alphabet), flags, byte(m.bits), byte(m.width), 0, 0, 0, 0}
	for _, count := range m.counts() {
		data = binary.LittleEndian.AppendUint64(data, uint64(*count))
	}
	return append(data, m.letters...)
}

func decodeMeta(s *section) meta {
	if len(s.Data) < metaLetters || len(s.Data) > metaLetters+256 {
		s.damaged("it has the wrong size")
	}
	data := s.bytes(0, int64(len(s.Data)))
	m := meta{bits: uint(data[2]), letters: append([]byte(nil), data[metaLetters:]...)}
	m.Alphabet, m.width = Alphabet(data[0]), int64(data[3])
	m.BothStrands, m.Lean = data[1]&flagBothStrands != 0, data[1]&flagLean != 0
	for i, count := range m.counts() {
		*count = int64(binary.LittleEndian.Uint64(data[metaCounts+8*i:]))
	}
	m.Positions = m.length - m.Records
	if !m.validCounts() || !m.validAlphabet() || string(m.encode()) != string(data) {
		s.damaged("its values contradict each other")
	}
	return m
}

// validCounts also ensures that no size computed from m overflows.
func (m *meta) validCounts() bool {
	within := func(n, most int64) bool { return 0 <= n && n <= most }
	return within(m.length, MaxPositions) && within(m.Records, m.length) &&
		within(m.nameBytes, m.Records*MaxNameLength) && m.dimensions == newDimensions(m.length, m.nameBytes) &&
		within(m.Breaks, m.Positions) && within(m.Segments, m.Positions) &&
		within(m.Useful, m.Positions) && within(m.Listed, m.Useful) && within(m.Long, m.Useful) &&
		within(m.LongestRepeat, m.Positions) && within(m.levels, int64(bits.Len64(uint64(m.Long/rmqBlock)))) &&
		(!m.Lean || m.Listed == 0)
}

func (m *meta) validAlphabet() bool {
	if m.bits < 1 || m.bits > 8 || len(m.letters) > 1<<m.bits {
		return false
	}
	if m.Alphabet == DNA {
		return m.bits == 2 && string(m.letters) == "ACGT"
	}
	return (m.Alphabet == Bytes || m.Alphabet == Protein) && !m.BothStrands
}
