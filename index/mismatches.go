package index

import "encoding/binary"

// The mismatches section holds Summary.Mismatches and Summary.MinLength, in 8
// bytes each. An exact index has no such section. It is required, because a
// reader that skipped it would take the repeats for exact ones.
const (
	tagMismatches  = "MISM"
	mismatchesSize = 16

	// maxMismatches is the format's limit. A builder's may be lower.
	maxMismatches = 255
)

func mismatchesPart(s Summary) Part {
	data := binary.LittleEndian.AppendUint64(nil, uint64(s.Mismatches))
	return bytesPart(tagMismatches, binary.LittleEndian.AppendUint64(data, uint64(s.MinLength)))
}

func decodeMismatches(s *section, a Alphabet) (mismatches int, minLength int64) {
	data := s.bytes(0, mismatchesSize)
	e, m := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])
	if a != DNA || e < 1 || e > maxMismatches || m <= e || m > MaxPositions {
		s.damaged("its values contradict each other")
	}
	return int(e), int64(m)
}
