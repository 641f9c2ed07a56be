package refreader

import (
	"fmt"
	"math/bits"
)

// Index is a file's sections, and the fields of META.
type Index struct {
	sections map[string][]byte

	Alphabet          byte
	BothStrands, Lean bool
	letters           []byte
	bits, width       int64

	n, Records, nameBytes, breaks, segments int64
	Useful, listed, long, Longest, levels   int64

	Mismatches, MinLength int64 // from MISM and COMP, or 0

	// From COMP, or zero.
	Quorum, Mmers, SharedMmers int64
	Backgrounds                []Background
}

// Load reads an index, and checks its checksums, the sizes of its sections and
// its RMQ tables.
func Load(file []byte) (*Index, error) {
	sections, err := unpack(file)
	if err != nil {
		return nil, err
	}
	meta := sections["META"]
	ix := &Index{
		sections: sections, Alphabet: meta[0], BothStrands: meta[1]&1 != 0, Lean: meta[1]&2 != 0,
		bits: int64(meta[2]), width: int64(meta[3]), letters: meta[88:],
	}
	for i, field := range []*int64{
		&ix.n, &ix.Records, &ix.nameBytes, &ix.breaks, &ix.segments, &ix.Useful, &ix.listed, &ix.long, &ix.Longest, &ix.levels,
	} {
		*field = number(meta, 8+8*int64(i), 8)
	}
	if mism, ok := sections["MISM"]; ok {
		if len(mism) != 16 {
			return nil, fmt.Errorf("MISM has %d bytes, not 16", len(mism))
		}
		ix.Mismatches, ix.MinLength = number(mism, 0, 8), number(mism, 8, 8)
	}
	if comp, ok := sections["COMP"]; ok {
		ix.readComparison(comp)
	}
	if err := ix.checkSizes(); err != nil {
		return nil, err
	}
	return ix, ix.checkRMQ()
}

// A Background is a row of COMP.
type Background struct {
	Name        string
	Size        int64
	Digest      uint64
	SharedMmers int64
}

func (ix *Index) readComparison(comp []byte) {
	ix.MinLength, ix.Quorum, ix.Mmers, ix.SharedMmers = number(comp, 0, 8), number(comp, 8, 8), number(comp, 24, 8), number(comp, 32, 8)
	count := number(comp, 16, 8)
	names, start := comp[40+32*count:], int64(0)
	for i := range count {
		row := comp[40+32*i:]
		end := number(row, 0, 8)
		ix.Backgrounds = append(ix.Backgrounds, Background{string(names[start:end]), number(row, 8, 8), uint64(number(row, 16, 8)), number(row, 24, 8)})
		start = end
	}
}

// columns gives the tables that have more than one.
var columns = map[string]int64{"RECS": 2, "HASH": 2, "SEGS": 2, "RANK": 2, "LONG": 2, "COPY": 4}

func (ix *Index) field(tag string, row, column int64) int64 {
	return number(ix.sections[tag], (row*max(columns[tag], 1)+column)*ix.width, ix.width)
}

// below counts the values below p in a column of a table, by its directory.
func (ix *Index) below(directory, table string, column, p int64) int64 {
	row, limit := ix.field(directory, p/1024, 0), ix.field(directory, p/1024+1, 0)
	for row < limit && ix.field(table, row, column) < p {
		row++
	}
	return row
}

func (ix *Index) checkSizes() error {
	lines, directory := (ix.n+63)/160+1, ix.n/1024+2
	sizes := map[string]int64{"NAME": ix.nameBytes, "DGST": 8 * ix.Records, "SEQU": (ix.n*ix.bits + 7) / 8, "LLRC": 64 * lines}
	for tag, rows := range map[string]int64{
		"RECS": ix.Records + 1, "RECD": directory, "HASH": ix.Records + 1, "SEGS": ix.segments, "SEGD": directory,
		"RANK": (lines + 15) / 16, "LONG": ix.long, "LNGR": directory, "LNGL": directory,
		"RMQL": ix.levels * (ix.long / 16), "RMQG": ix.levels * (ix.long / 16), "COPY": ix.listed, "CPYD": directory,
	} {
		sizes[tag] = rows*max(columns[tag], 1)*ix.width + 8
	}
	if ix.Lean {
		sizes["SEQU"] = 0
	}
	if ix.Lean || ix.Mismatches > 0 || ix.Quorum > 0 {
		if sizes["COPY"], sizes["CPYD"] = 0, 0; ix.listed != 0 {
			return fmt.Errorf("%d LLRs are listed, with no COPY", ix.listed)
		}
	}
	for tag, size := range sizes {
		if int64(len(ix.sections[tag])) != size {
			return fmt.Errorf("%s has %d bytes, not %d", tag, len(ix.sections[tag]), size)
		}
	}
	if int(ix.width) != (bits.Len64(uint64(max(2*ix.n, ix.nameBytes)))+7)/8 || int(ix.bits) != max(1, bits.Len(uint(max(len(ix.letters), 1)-1))) {
		return fmt.Errorf("width %d or bits %d is not the fewest", ix.width, ix.bits)
	}
	return nil
}

// checkRMQ works out the levels and every entry of RMQL and RMQG by scanning.
func (ix *Index) checkRMQ() error {
	blocks, most := ix.long/16, int64(0)
	for b := range blocks {
		for b+most < blocks && ix.field("LONG", 16*(b+most)+15, 0) < ix.field("LONG", 16*b, 1) {
			most++
		}
	}
	if int(ix.levels) != bits.Len64(uint64(most)) {
		return fmt.Errorf("%d levels for %d blocks", ix.levels, most)
	}
	for tag, weight := range map[string]func(int64) int64{"RMQL": ix.length, "RMQG": ix.gap} {
		for entry := range ix.levels * blocks {
			level, block := entry/blocks, entry%blocks
			best := 16 * block
			for row := best; row < 16*min(block+1<<level, blocks); row++ {
				if weight(row) > weight(best) {
					best = row
				}
			}
			if ix.field(tag, entry, 0) != best {
				return fmt.Errorf("%s is wrong at level %d, block %d", tag, level, block)
			}
		}
	}
	return nil
}

func (ix *Index) length(row int64) int64 { return ix.field("LONG", row, 1) - ix.field("LONG", row, 0) }

func (ix *Index) gap(row int64) int64 {
	if row+1 == ix.long {
		return -ix.field("LONG", row, 1)
	}
	return ix.field("LONG", row+1, 0) - ix.field("LONG", row, 1)
}
