package region

import (
	"bytes"
	"iter"
)

// Of a line that overflows the buffer, only this much is kept.
const (
	keptColumns = 16
	keptColumn  = 64 << 10 // bytes of a column, and as much again for wanted keys
	keptItem    = 16 << 10 // bytes of one item of a column
)

// An abridger keeps what a region needs of a line of any length. Such lines are
// VCF with whole deleted or inserted sequences or with many samples, and GFF
// with many attributes. Columns are lists of items: the alleles of VCF's ALT are
// separated by commas, and others by semicolons.
type abridger struct {
	line   []byte
	widths [keptColumns]int64 // of the columns as they were

	column             int
	columnStart, start int // of the column and the item, in line

	dropped lenScanner
}

func (a *abridger) abridge(parts iter.Seq[[]byte]) ([]byte, error) {
	*a = abridger{line: a.line[:0]}
	for part := range parts {
		a.add(part)
	}
	a.endItem()
	return a.line, nil
}

// A lenScanner finds the greatest LEN in the samples that an abridger drops.
type lenScanner struct {
	wanted, key     int // places among the keys of FORMAT
	length, longest int64
}

func (s *lenScanner) add(text []byte) {
	for _, c := range text {
		switch {
		case c == '\t':
			s.key, s.length = 0, 0
		case c == ':':
			s.key++
		case s.key == s.wanted && isDigit(c) && s.length <= maxNumber:
			s.length = s.length*10 + int64(c-'0')
			s.longest = max(s.longest, s.length)
		}
	}
}

func (a *abridger) add(text []byte) {
	for i, c := range text {
		switch {
		case a.column == keptColumns:
			if a.dropped.wanted != none {
				a.dropped.add(text[i:])
			}
			return
		case c == '\t':
			a.endItem()
			if a.column == vcfFORMAT {
				a.dropped.wanted = lenKey(a.line[a.columnStart:])
			}
			a.line = append(a.line, c)
			a.column, a.columnStart, a.start = a.column+1, len(a.line), len(a.line)
			continue
		case a.column == vcfALT && c == ',', a.column != vcfALT && c == ';':
			a.endItem()
			a.line = append(a.line, c)
		case len(a.line)-a.start < a.itemLimit():
			a.line = append(a.line, c)
		}
		a.widths[a.column]++
	}
}

// itemLimit is small for an allele, of which only the kind matters.
func (a *abridger) itemLimit() int {
	if a.column == vcfALT {
		return 64
	}
	return keptItem
}

// endItem drops the last item if its column is full.
func (a *abridger) endItem() {
	limit := keptColumn
	item := bytes.TrimLeft(a.line[a.start:], ",; ")
	for _, key := range [...]string{"END=", "SVLEN=", "SVTYPE=", "ID=", "gene_id ", "Is_circular=", "<"} {
		if bytes.HasPrefix(item, []byte(key)) {
			limit *= 2
		}
	}
	if len(a.line)-a.columnStart > limit {
		a.line = a.line[:a.start]
	}
	a.start = len(a.line)
}
