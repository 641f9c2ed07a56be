package seqfile

import (
	"fmt"
	"math"
	"strings"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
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
		return option.Errorf("%s was read as bytes, which have no breaks, so %v cannot apply%v",
			l.first, option.Mask, option.Advice("; if it is sequence, use %v or %v", option.DNA, option.Protein))
	}
	spans, err := mem.Make[index.Span](l.budget, int64(len(l.Mask)))
	if err != nil {
		return err
	}
	defer spans.Free()
	unknown, firstUnknown := 0, ""
	for i, r := range l.Mask {
		switch number, _, _ := l.names.find([]byte(r.Record)); {
		case number >= 0:
			if spans.Data[i], err = l.locate(number, r); err != nil {
				return err
			}
		case !l.excludesMasked(r.Record):
			if unknown++; unknown == 1 {
				firstUnknown = r.Record
			}
		}
	}
	if unknown > 0 {
		if err := l.judgeUnknown(firstUnknown, unknown); err != nil {
			return err
		}
	}
	return l.packer.Mask(spans.Data)
}

// excludesMasked reports whether Options.Exclude matches a name in Options.Mask.
func (l *loader) excludesMasked(name string) bool {
	prefix := 0
	if l.PrefixNames {
		prefix = strings.Index(name, prefixMark) + 1
	}
	return l.excludes(name, prefix)
}

// judgeUnknown refuses, or warns of, the n regions whose records are not in the
// input. name is the first one's.
func (l *loader) judgeUnknown(name string, n int) error {
	fault := option.Errorf("the regions of %v name the record %s, which is not in the input", option.Mask, quote(name))
	switch {
	case n == len(l.Mask):
		return option.Errorf("%s; %s", fault, l.nameHint(name))
	case !l.SkipUnknown:
		return option.Errorf("%s; to pass over such regions, use %v; %s", fault, option.SkipUnknown, l.nameHint(name))
	}
	l.warnf("%s; skipped the regions of unknown records, %d of %d", fault, n, len(l.Mask))
	return nil
}

// locate returns the positions in the text of a region of that record.
func (l *loader) locate(number int, r Region) (index.Span, error) {
	record := l.packer.Record(number)
	reach := r.End
	if r.End == RecordEnd {
		r.End, reach = record.Len(), r.Start+min(r.Start, 1) // An empty record has a whole, too.
	}
	if reach > record.Len() {
		return index.Span{}, option.Errorf("the regions of %v reach position %d of %s, which has length %d; they may be for another assembly",
			option.Mask, reach, quote(r.Record), record.Len())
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
