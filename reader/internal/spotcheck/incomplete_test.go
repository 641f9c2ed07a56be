package spotcheck

import (
	"slices"
	"testing"

	"github.com/lrindex/lrindex/index"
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
	s, text := o.Summary(), o.text()
	u := index.Useful{Marks: make([]uint64, 2*(text.Len/64+1))}
	for _, llr := range slices.DeleteFunc(o.llrs(), lost) {
		u.Marks[llr.Start/64*2] |= 1 << (llr.Start % 64)
		u.Marks[(llr.End-1)/64*2+1] |= 1 << ((llr.End - 1) % 64)
		switch {
		case s.Mismatches > 0 && llr.Len() >= index.MinLongLength:
			u.Repeats = append(u.Repeats, index.NewRepeat(llr.Start, llr.Len(), 0, 0))
		case s.Mismatches == 0 && llr.Len() >= index.MinCopyLength:
			count, other, reverse := o.Copies(llr)
			if reverse {
				other.Start = 2*text.Len - other.End
			}
			u.Repeats = append(u.Repeats, index.NewRepeat(llr.Start, llr.Len(), count, other.Start))
		}
	}
	parts, _ := index.MarkParts(text, u.Marks)
	if s.Mismatches > 0 {
		parts = append(parts, index.MismatchParts(text, u, s.BothStrands, false, s.Mismatches, s.MinLength)...)
	} else {
		parts = append(parts, index.RepeatParts(text, u, s.BothStrands, false)...)
	}
	w := storage.NewBuffer()
	for _, p := range append(index.TextParts(text, false), parts...) {
		section, err := w.Add(p.Tag, p.Required, p.Size)
		insist(t, err)
		if data := make([]byte, p.Size); p.Size > 0 {
			p.Fill(data, 0)
			_, err = section.WriteAt(data, 0)
			insist(t, err)
		}
	}
	_, err := w.Commit(t.Context())
	insist(t, err)
	return w.Bytes()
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
