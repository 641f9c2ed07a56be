package seqfile

import (
	"fmt"
	"math"
	"strings"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// A Region is a builder.Region.
type Region = struct {
	Record     string
	Start, End int64
}

// RecordEnd is the End of a Region that runs to the end of its record.
const RecordEnd = math.MaxInt64

// mask makes breaks of the regions of Options.Mask, once the records have their
// final names.
func (l *loader) mask() error {
	if len(l.Mask) == 0 {
		return nil
	}
	if l.raw {
		return fmt.Errorf("%s was read as bytes, which have no breaks, so Options.Mask cannot apply; "+
			"if it is sequence, use Options.Alphabet = index.DNA or Options.Alphabet = index.Protein", l.first)
	}
	spans, err := mem.Make[index.Span](l.budget, int64(len(l.Mask)))
	if err != nil {
		return err
	}
	defer spans.Free()
	for i, r := range l.Mask {
		if spans.Data[i], err = l.locate(r); err != nil {
			return err
		}
	}
	return l.packer.Mask(spans.Data)
}

// locate returns a region's positions in the text. There are none if its record
// is excluded.
func (l *loader) locate(r Region) (index.Span, error) {
	number, _, _ := l.names.find([]byte(r.Record))
	if number < 0 {
		prefix := 0
		if l.PrefixNames {
			prefix = strings.Index(r.Record, prefixMark) + 1
		}
		if l.excludes(r.Record, prefix) {
			return index.Span{}, nil
		}
		return index.Span{}, fmt.Errorf("the regions of Options.Mask name the record %s, which is not in the input; %s", quote(r.Record), l.nameHint(r.Record))
	}
	record := l.packer.Record(number)
	reach := r.End
	if r.End == RecordEnd {
		r.End, reach = record.Len(), r.Start+min(r.Start, 1) // An empty record has a whole, too.
	}
	if reach > record.Len() {
		return index.Span{}, fmt.Errorf("the regions of Options.Mask reach position %d of %s, which has length %d; they may be for another assembly",
			reach, quote(r.Record), record.Len())
	}
	return index.Span{Start: record.Start + r.Start, End: record.Start + r.End}, nil
}

// nameHint says what a name that is no record's might have been.
func (l *loader) nameHint(name string) string {
	bare := strings.TrimPrefix(name, "chr")
	for record := range l.names.len() {
		other := string(l.names.name(record))
		_, unprefixed, _ := strings.Cut(other, prefixMark)
		if strings.EqualFold(strings.TrimPrefix(other, "chr"), bare) || l.PrefixNames && unprefixed == name {
			return fmt.Sprintf("did you mean %s?", quote(other))
		}
	}
	return fmt.Sprintf("the first record is %s", quote(string(l.names.name(0))))
}
