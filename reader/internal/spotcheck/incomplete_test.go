package spotcheck

import (
	"slices"
	"testing"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader/internal/fixture"
	"github.com/lrindex/lrindex/storage"
)

func insist(t testing.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

// An opened is an index file and its view.
type opened struct {
	file *storage.File
	*index.View
}

func open(t testing.TB, data []byte) opened {
	file, err := storage.Load(data, index.Tags())
	insist(t, err)
	return opened{file, index.NewView(func(tag string) (index.Section, bool) {
		s, ok := file.Section(tag)
		if !ok {
			return index.Section{}, false
		}
		return index.Section{Data: s.Data, Checked: s.Checked, Check: s.Check}, true
	})}
}

func (o opened) section(tag string) []byte {
	s, _ := o.file.Section(tag)
	return s.Data
}

func (o opened) llrs() (all []index.Span) {
	s := o.Summary()
	text, scan := index.Span{End: s.Positions + s.Records}, new(index.Scan)
	scan.Reset(text, text)
	for llrs := scan.Next(o.View); len(llrs) > 0; llrs = scan.Next(o.View) {
		all = append(all, llrs...)
	}
	return all
}

// text returns the Text that the index was built from.
func (o opened) text() *index.Text {
	s, meta := o.Summary(), o.section("META")
	t := &index.Text{
		Alphabet: s.Alphabet, Letters: meta[88:], Bits: uint(meta[2]), Len: s.Positions + s.Records, Packed: o.section("SEQU"),
	}
	for i := range s.Records {
		t.Starts, t.NameStarts = append(t.Starts, o.Record(i).Start), append(t.NameStarts, int64(len(t.Names)))
		t.Names = append(t.Names, o.Name(i)...)
	}
	t.Starts, t.NameStarts = append(t.Starts, t.Len), append(t.NameStarts, int64(len(t.Names)))
	for segment := o.NextSegment(0); segment.Len() > 0; segment = o.NextSegment(segment.End) {
		t.Segments = append(t.Segments, segment)
	}
	return t
}

// without returns the file that a build would write if it missed some useful LLRs.
func (o opened) without(t testing.TB, lost func(llr index.Span) bool) []byte {
	text := o.text()
	file, err := fixture.File(text, o.Summary(), slices.DeleteFunc(o.llrs(), lost), func(llr index.Span) index.Repeat {
		count, other, reverse := o.Copies(llr)
		if reverse {
			other.Start = 2*text.Len - other.End
		}
		return index.NewRepeat(llr.Start, llr.Len(), count, other.Start)
	})
	insist(t, err)
	return file
}

// check returns the damage that Check finds, or nil.
func (o opened) check(t testing.TB) (damage *index.Damage) {
	defer func() {
		if p := recover(); p != nil {
			if damage, _ = p.(*index.Damage); damage == nil {
				panic(p)
			}
		}
	}()
	insist(t, Check(t.Context(), o.View))
	return nil
}
