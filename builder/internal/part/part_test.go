package part

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

const positions = 5 * tileLen

func quiet(_, _ int64) {}

func testText() *index.Text {
	return &index.Text{
		Alphabet: index.DNA, Letters: []byte("ACGT"), Bits: 2, Len: positions, Packed: make([]byte, positions/4),
		Segments: []index.Span{{End: positions - 1}}, Starts: []int64{0, positions}, Names: []byte("a"), NameStarts: []int64{0, 1},
	}
}

// outermost returns the spans that lie inside no other, each once and in order.
func outermost(spans []index.Span) (kept []index.Span) {
	for _, s := range spans {
		inside := func(o index.Span) bool { return o != s && o.Start <= s.Start && s.End <= o.End }
		if !slices.ContainsFunc(spans, inside) && !slices.Contains(kept, s) {
			kept = append(kept, s)
		}
	}
	slices.SortFunc(kept, func(a, b index.Span) int { return cmp.Compare(a.Start, b.Start) })
	return kept
}

func usefulOf(spans []index.Span) index.Useful {
	u := index.Useful{Marks: make([]uint64, 2*(positions/64+1))}
	for _, s := range outermost(spans) {
		u.Marks[s.Start/64*2] |= 1 << (s.Start % 64)
		u.Marks[(s.End-1)/64*2+1] |= 1 << ((s.End - 1) % 64)
		if s.Len() >= index.MinCopyLength {
			u.Repeats = append(u.Repeats, index.NewRepeat(s.Start, s.Len(), 2+s.Len(), s.End<<20))
		}
	}
	return u
}

func writePart(t *testing.T, h Header, text *index.Text, spans []index.Span) string {
	t.Helper()
	return writeFile(t, func(w *storage.Writer) error {
		_, err := Write(t.Context(), w, h, text, Share{Useful: usefulOf(spans)}, quiet)
		return err
	})
}

func writeFile(t *testing.T, fill func(*storage.Writer) error) string {
	t.Helper()
	w, path := storage.NewBuffer(), filepath.Join(t.TempDir(), "part")
	err := fill(w)
	if err == nil {
		_, err = w.Commit(t.Context())
	}
	if err := cmp.Or(err, os.WriteFile(path, w.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

func merge(t *testing.T, threads int, paths ...string) (index.Useful, error) {
	s, err := OpenSet(t.Context(), paths)
	if err != nil {
		return index.Useful{}, err
	}
	defer s.Close()
	budget := mem.NewBudget(1 << 28)
	if _, _, err := s.ReadText(t.Context(), budget, threads, quiet); err != nil {
		return index.Useful{}, err
	}
	set, err := useful.New(budget, s.Len, !s.HasCopies())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(set.Free)
	err = s.Merge(t.Context(), set, budget, threads, quiet)
	return set.Finish(1), err
}

func TestMergeKeepsTheOutermostRepeats(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 20 {
		var all []index.Span
		var paths []string
		parts := 1 + round%5
		for part := range parts {
			spans := slices.Clone(all[:len(all)/8]) // Shares may overlap.
			for range r.IntN(200) {
				start := r.Int64N(positions-2) &^ int64(r.IntN(2)*63) // Many start together.
				length := 1 + r.Int64N(100)
				if r.IntN(100) == 0 {
					length = r.Int64N(2*tileLen) + 1
				}
				spans = append(spans, index.Span{Start: start, End: min(start+length, positions-1)})
			}
			all = append(all, spans...)
			paths = append(paths, writePart(t, Header{Build: Build{Parts: uint32(parts)}, Part: int64(part)}, testText(), spans))
		}
		got, err := merge(t, 1+round%3, paths...)
		if want := usefulOf(all); err != nil || !slices.Equal(got.Marks, want.Marks) || !slices.Equal(got.Repeats, want.Repeats) {
			t.Fatalf("round %d: other repeats, or %v", round, err)
		}
	}
}

func TestPartsOfOtherRulesAreRefused(t *testing.T) {
	first := writePart(t, Header{Build: Build{Parts: 2, Rule: 1}}, testText(), nil)
	second := writePart(t, Header{Build: Build{Parts: 2, Rule: 2}, Part: 1}, testText(), nil)
	if _, err := merge(t, 1, first, second); err == nil || !strings.Contains(err.Error(), "releases") {
		t.Error(err)
	}
}

// contents are the sections of a part.
type contents struct {
	Header
	rows       []stripeRow
	text, llrs []byte
}

func (c contents) write(t *testing.T) string {
	header, _ := binary.Append(nil, le, c.Header)
	header, _ = binary.Append(header, le, c.rows)
	return writeFile(t, func(w *storage.Writer) error {
		for i, data := range [][]byte{header, c.text, c.llrs} {
			s, err := w.Add([]string{"PART", "TEXT", "LLRS"}[i], true, int64(len(data)))
			if err == nil {
				_, err = s.WriteAt(data, 0)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// spelledOut is a part as format.md describes it, and the repeats that it holds.
func spelledOut() (contents, []index.Span) {
	text, _ := binary.Append(nil, le, []int64{0, positions, 0, 1, 0, positions - 1})
	c := contents{
		Header: Header{Repeats: 3, Listed: 1, Build: Build{
			Layout: 1, Parts: 1, Alphabet: index.DNA, Bits: 2, Letters: 4, Len: positions, Records: 1, NameBytes: 1, Segments: 1,
		}},
		rows: []stripeRow{{0, 0}, {5, 210}, {13, 4130}, {13, 4130}, {13, 4130}, {13, 4130}},
		text: slices.Concat(text, []byte("ACGTa"), make([]byte, positions/4)),
		llrs: binary.AppendUvarint([]byte{3, 5, 0xc5, 0x01, 10, 2, 32, 34}, 4130<<20),
	}
	c.TextSum = xxhash.Sum64(c.text)
	return c, []index.Span{{Start: 3, End: 8}, {Start: 200, End: 210}, {Start: 4098, End: 4130}}
}

func TestLayout(t *testing.T) {
	c, spans := spelledOut()
	got, _ := os.ReadFile(writePart(t, Header{Build: Build{Parts: 1}}, testText(), spans))
	if want, _ := os.ReadFile(c.write(t)); !slices.Equal(got, want) || binary.Size(c.Header) != 88 {
		t.Errorf("Write gives another file, or a header of %d bytes", binary.Size(c.Header))
	}
}

func TestNonsenseUnderRightChecksumsIsRefused(t *testing.T) {
	resum := func(c *contents) { c.TextSum = xxhash.Sum64(c.text) }
	for i, change := range []func(*contents){
		func(c *contents) { c.Layout = 0 },
		func(c *contents) { c.Part = 1 },
		func(c *contents) { c.Parts = 1 << 31 },
		func(c *contents) { c.Mismatches = 2 },
		func(c *contents) { c.Records = 1 << 62 },
		func(c *contents) { c.Segments = 1000 },
		func(c *contents) { c.rows = c.rows[:5] },
		func(c *contents) { c.rows = append(c.rows, c.rows[5]) },
		func(c *contents) { c.rows[0].Offset = 2 },
		func(c *contents) { c.rows[1].Offset = 1000 },
		func(c *contents) { c.rows[1].Reach++ },
		func(c *contents) { c.rows[5].Reach = positions },
		func(c *contents) { c.llrs = append(c.llrs, 0) },
		func(c *contents) { c.llrs[1] = 0 },                              // an empty repeat
		func(c *contents) { c.llrs[3] = 0x7f },                           // a start past its stripe
		func(c *contents) { copy(c.llrs, []byte{0xc8, 0x01, 10, 1, 9}) }, // one repeat inside another
		func(c *contents) { c.llrs[len(c.llrs)-1] |= 0x80 },              // a number with no end
		func(c *contents) { c.text[100]++ },
		func(c *contents) { c.text[8]++; resum(c) },  // a record past the text
		func(c *contents) { c.text[42]++; resum(c) }, // a segment past the text
	} {
		c, _ := spelledOut()
		change(&c)
		if _, err := merge(t, 2, c.write(t)); !errors.Is(err, storage.ErrDamaged) {
			t.Errorf("change %d: %v", i, err)
		}
	}
	c, _ := spelledOut()
	c.Layout++
	if _, err := Open(c.write(t)); !strings.Contains(fmt.Sprint(err), "newer") {
		t.Errorf("a later layout: %v", err)
	}
}

func TestBitsPastTheTextDoNotMatter(t *testing.T) {
	var paths []string
	for part := range 2 {
		text := testText()
		text.Len, text.Starts[1], text.Segments[0].End = positions-1, positions-1, positions-2
		text.Packed[len(text.Packed)-1] = byte(part)
		paths = append(paths, writePart(t, Header{Build: Build{Parts: 2}, Part: int64(part)}, text, nil))
	}
	if _, err := merge(t, 1, paths...); err != nil {
		t.Error(err)
	}
}

func TestAFaultAtAnyStepEndsTheMerge(t *testing.T) {
	var spans []index.Span
	for start := int64(0); start+200 < positions; start += 37 {
		spans = append(spans, index.Span{Start: start, End: start + 200})
	}
	var paths []string
	for part := range int64(3) {
		paths = append(paths, writePart(t, Header{Build: Build{Parts: 3}, Part: part}, testText(), spans[part*100:]))
	}
	want := usefulOf(spans)
	for _, threads := range []int{1, 3} {
		// The list asks for room to spare, and then for less.
		faulttest.Check(t, faulttest.Work{Recovers: true, Run: func(ctx context.Context, budget *mem.Budget) error {
			s, err := OpenSet(ctx, paths)
			if err != nil {
				return err
			}
			defer s.Close()
			if err := s.CountListed(ctx); err != nil {
				return err
			}
			if _, _, err := s.ReadText(ctx, budget, threads, quiet); err != nil {
				return err
			}
			set, err := useful.New(budget, s.Len, false)
			if err != nil {
				return err
			}
			defer set.Free()
			if err := s.Merge(ctx, set, budget, threads, quiet); err != nil {
				return err
			}
			if got := set.Finish(1); !slices.Equal(got.Marks, want.Marks) || !slices.Equal(got.Repeats, want.Repeats) {
				return errors.New("the repeats are wrong")
			}
			return nil
		}})
	}
}

func TestAFaultAtAnyStepEndsTheWritingOfAPart(t *testing.T) {
	faulttest.Check(t, faulttest.Work{Run: func(ctx context.Context, _ *mem.Budget) error {
		share := Share{Useful: usefulOf([]index.Span{{End: positions - 1}})}
		_, err := Write(ctx, storage.NewBuffer(), Header{Build: Build{Parts: 1}}, testText(), share, quiet)
		return err
	}})
}
