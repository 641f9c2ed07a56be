package reader_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
	"github.com/lrindex/lrindex/reader/internal/refreader"
	"github.com/lrindex/lrindex/storage"
)

// Like the other golden files, these are never regenerated.
var goldenComparisons = []struct {
	name, target string
	backgrounds  []string
	options      builder.CompareOptions
}{
	{"any.lri", "near.fa", []string{"a.fa", "b.fa", "c.fa"}, builder.CompareOptions{
		Quorum: 1, Options: builder.Options{Alphabet: index.DNA, BothStrands: true, MinLength: 18},
	}},
	{"e2-two.lri", "near.fa", []string{"a.fa", "b.fa", "c.fa"}, builder.CompareOptions{
		Quorum: 2, Options: builder.Options{Alphabet: index.DNA, BothStrands: true, Mismatches: 2, MinLength: 36},
	}},
	{"all-forward-lean.lri", "near.fa", []string{"a.fa", "c.fa"}, builder.CompareOptions{
		Quorum: 2, ForwardOnly: true, Options: builder.Options{Alphabet: index.DNA, Lean: true, MinLength: 12},
	}},
	{"protein.lri", "protein.fa", []string{"p.fa"}, builder.CompareOptions{
		Quorum: 1, ByRecord: true, Options: builder.Options{Alphabet: index.Protein, MinLength: 1},
	}},
}

func TestGoldenComparisonsRebuild(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.lri")
	check := func(name string, _ builder.Summary, err error) {
		insist(t, err)
		if file, _ := os.ReadFile(path); !bytes.Equal(file, goldenBytes(t, "compare/"+name)) {
			t.Errorf("%s differs", name)
		}
	}
	for _, g := range goldenComparisons {
		var backgrounds []string
		for _, name := range g.backgrounds {
			backgrounds = append(backgrounds, goldenPath("compare/"+name))
		}
		for threads, full := range map[int]bool{1: true, 3: false} {
			o := g.options
			o.Threads, o.FullSorter = threads, full && o.Mismatches == 0
			summary, err := builder.Compare(t.Context(), path, goldenPath(g.target), backgrounds, o)
			check(g.name, summary, err)
		}
	}
	summary, err := builder.Merge(t.Context(), path, []string{goldenPath("compare/e2-two-2.part"), goldenPath("compare/e2-two-1.part")}, builder.Options{})
	check("e2-two.lri", summary, err)
}

// against makes t the truth of a comparison with some files, and returns what the
// index must say of their genomes.
func (t *truth) against(names []string, files [][]byte, o builder.CompareOptions) (backgrounds []reader.Background) {
	lengths := make([][]int64, len(t.letters)) // from each position, in each genome
	add := func(name string, genome *truth, records []reader.Span) {
		b, letters, symbols := reader.Background{Name: name}, []byte(nil), genome.symbols
		for _, r := range records {
			b.Size += r.Len()
			letters = append(append(letters, genome.letters[r.Start:r.End]...), map[index.Alphabet]byte{index.DNA: 'N', index.Protein: 'X'}[o.Alphabet])
		}
		if b.Digest = xxhash.Sum64(letters); o.ByRecord {
			symbols = symbols[records[0].Start:records[0].End]
		}
		for start := range lengths {
			length := t.longestIn(start, symbols, -1)
			if lengths[start] = append(lengths[start], length); length > 0 {
				b.SharedMmers++
			}
		}
		backgrounds = append(backgrounds, b)
	}
	for i, file := range files {
		if genome := readTruth(names[i], file, o.Options); o.ByRecord {
			for r, name := range genome.names {
				add(name, genome, genome.records[r:r+1])
			}
		} else {
			add(names[i], genome, genome.records)
		}
	}
	for start, each := range lengths {
		slices.Sort(each)
		t.llr[start] = each[len(each)-o.Quorum]
	}
	t.findUseful()
	return backgrounds
}

func TestGoldenComparisonsAnswerRightly(t *testing.T) {
	for _, g := range goldenComparisons {
		t.Run(g.name, func(t *testing.T) {
			var files [][]byte
			for _, name := range g.backgrounds {
				files = append(files, goldenBytes(t, "compare/"+name))
			}
			want := readTruth(g.target, goldenBytes(t, g.target), g.options.Options)
			backgrounds := want.against(g.backgrounds, files, g.options)

			ix := openTrusted(t, goldenPath("compare/"+g.name))
			insist(t, ix.Verify(t.Context()))
			want.compareReader(t, ix)
			var got []reader.Background
			insist(t, noteEach(ix.Backgrounds(), func(b reader.Background) { got = append(got, b) }))
			same(t, "backgrounds", slices.Equal(got, backgrounds), true)

			ref, err := refreader.Load(goldenBytes(t, "compare/"+g.name))
			insist(t, err)
			want.compareReference(t, ref)
			info := ix.Info()
			same(t, "the head of COMP", [4]int64{ref.MinLength, ref.Quorum, ref.Mmers, ref.SharedMmers},
				[4]int64{g.options.MinLength, int64(g.options.Quorum), info.Mmers, info.SharedMmers})
			same(t, "backgrounds by format.md", slices.EqualFunc(ref.Backgrounds, backgrounds,
				func(a refreader.Background, b reader.Background) bool { return reader.Background(a) == b }), true)
		})
	}
}

func comparisonSpecimen(t testing.TB) specimen {
	return specimenOf(t, goldenBytes(t, "compare/any.lri"), 499)
}

func TestAReaderThatKnowsNoComparisonsRefusesOne(t *testing.T) {
	known := slices.DeleteFunc(index.Tags(), func(tag string) bool { return tag == "COMP" })
	if _, err := storage.Load(goldenBytes(t, "compare/any.lri"), known); !errors.Is(err, reader.ErrNewerVersion) {
		t.Error(err)
	}
}

func TestAComparisonHasNoCopies(t *testing.T) {
	rec, err := openTrusted(t, goldenPath("compare/any.lri")).RecordAt(0)
	insist(t, err)
	if _, err := rec.Copies(reader.Span{End: 40}); !errors.Is(err, reader.ErrLeftOut) {
		t.Error(err)
	}
}

// Each field of COMP, but the sizes, digests and names, is tied to something else.
func TestNonsenseInAComparison(t *testing.T) {
	s := comparisonSpecimen(t)
	i := slices.IndexFunc(s.sections, func(info reader.SectionInfo) bool { return info.Tag == "COMP" })
	const head, row = 5, 4
	for field := range head + 3*row {
		for _, value := range []uint64{0, 1 << 20, 1<<63 - 1, 1 << 63, 1<<64 - 1} {
			sections := s.takeApart()
			binary.LittleEndian.PutUint64(sections[i].data[8*field:], value)
			s.endure(t, sections)
			ix, err := reader.Load(reassemble(t, sections))
			if err == nil {
				err = ix.Verify(t.Context())
			}
			column := (field - head) % row
			if free := field >= head && (value == 0 || column == 2 || column == 1 && value < 1<<63); !free && !errors.Is(err, reader.ErrDamaged) {
				t.Errorf("with %d in field %d: %v", value, field, err)
			}
		}
	}
}
