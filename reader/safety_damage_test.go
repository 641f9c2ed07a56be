package reader_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
	"github.com/lrindex/lrindex/storage"
)

var exhaustive = flag.Bool("exhaustive", false,
	"try all 255 changes of each byte of the small index, and change each byte of the large one")

// A specimen is an intact index to be damaged, with questions for it.
type specimen struct {
	file      []byte
	sections  []reader.SectionInfo
	questions questionnaire
}

func newSpecimen(t testing.TB, input []byte, o builder.Options, stride int64) specimen {
	file, _, err := builder.BuildBytes(t.Context(), "input", input, o)
	insist(t, err)
	return specimenOf(t, file, stride)
}

func specimenOf(t testing.TB, file []byte, stride int64) specimen {
	ix, err := reader.Load(file)
	insist(t, err)
	if info := ix.Info(); info.Long < 2 {
		t.Fatalf("the specimen has %d long repeats", info.Long)
	}
	return specimen{file, ix.Info().Sections, questionsFor(t, file, stride)}
}

// smallSpecimen has something in every section, and each in one block.
func smallSpecimen(t testing.TB) specimen {
	const unit = "GATTACAGGCTTAACCGTATCGGATCCATTGCAAGTCTGAGCTAGGTCAATCGCGTTAAGCCTGATACGTTC"
	input := ">a\n" + unit + "NNACGTTGCA" + unit[:66] + "\n>b\nT" + unit[4:] + "CCAT" + unit[20:60] + "\n"
	return newSpecimen(t, []byte(input), builder.Options{BothStrands: true}, 53)
}

// largeSpecimen has several blocks in the sections that queries search.
func largeSpecimen(t testing.TB, stride int64) specimen {
	return newSpecimen(t, goldenBytes(t, "dna.fa"), builder.Options{BothStrands: true}, stride)
}

// wideSpecimen adds many records, each a long repeat, so that the tables of
// records, names and long repeats have several blocks too.
func wideSpecimen(t testing.TB, stride int64) specimen {
	const records = 1200
	random := rand.New(rand.NewPCG(1, 2))
	source := make([]byte, 3*records+70)
	for i := range source {
		source[i] = "ACGT"[random.IntN(4)]
	}
	input := fmt.Appendf(goldenBytes(t, "dna.fa"), ">whole\n%s\n", source)
	for i := range records {
		input = fmt.Appendf(input, ">piece%d\n%s\n", i, source[3*i:][:64+i%3])
	}
	return newSpecimen(t, input, builder.Options{BothStrands: true}, stride)
}

func goldenPath(name string) string { return filepath.Join("..", "testdata", "golden", name) }

func goldenBytes(t testing.TB, name string) []byte {
	data, err := os.ReadFile(goldenPath(name))
	insist(t, err)
	return data
}

// partAt returns the words by which errors name the part that holds a byte.
func (s specimen) partAt(offset int) string {
	at, part := int64(offset), "header"
	for _, section := range s.sections {
		if at >= section.Offset+section.Size {
			part = "padding after section " + section.Tag
		} else if at >= section.Offset {
			return "section " + section.Tag
		}
	}
	last := s.sections[len(s.sections)-1]
	switch {
	case offset >= len(s.file)-8:
		return "trailer"
	case offset >= len(s.file)-8-32*len(s.sections):
		return "directory"
	case at >= (last.Offset+last.Size+63)/64*64:
		return "checksum table"
	}
	return part
}

// examine checks that the file, damaged at an offset, answers rightly or not at
// all, and that opening or verifying it names the part.
func (s specimen) examine(t *testing.T, offset int) {
	t.Helper()
	ix, err := reader.Load(s.file)
	if err == nil {
		if _, err := s.questions.put(ix, reader.ErrDamaged); err != nil {
			t.Fatalf("byte %d, in %s: %v", offset, s.partAt(offset), err)
		}
		err = ix.Verify(t.Context())
	}
	inVersion := 8 <= offset && offset < 12 && errors.Is(err, reader.ErrNewerVersion)
	if !inVersion && !errors.Is(err, reader.ErrDamaged) || !strings.Contains(err.Error(), s.partAt(offset)) {
		t.Fatalf("byte %d, in %s: verifying gives %v", offset, s.partAt(offset), err)
	}
}

// changeBytes examines the file with every stride-th byte changed in turn, in
// each of the given number of ways.
func (s specimen) changeBytes(t *testing.T, stride, ways int) {
	changes := 0
	for offset := 0; offset < len(s.file); offset += stride {
		for way := range ways {
			mask := byte(1 + (offset+way)%255)
			s.file[offset] ^= mask
			s.examine(t, offset)
			s.file[offset] ^= mask
			changes++
		}
	}
	t.Logf("%d changes to %d bytes, %d queries each", changes, len(s.file), len(s.questions))
}

// byEffort picks a value for -short, for the usual run, or for -exhaustive.
func byEffort(short, usual, most int) int {
	switch {
	case *exhaustive:
		return most
	case testing.Short():
		return short
	}
	return usual
}

func TestChangedByteInSmallIndex(t *testing.T) {
	smallSpecimen(t).changeBytes(t, byEffort(11, 1, 1), byEffort(1, 1, 255))
}

func TestChangedByteInLargeIndex(t *testing.T) {
	largeSpecimen(t, 499).changeBytes(t, byEffort(19997, 1999, 1), 1)
}

// One changed byte seldom lies under a query. With a whole block inverted, any
// read that skips the block's checksum shows.
func TestInvertedBlock(t *testing.T) {
	s := wideSpecimen(t, int64(byEffort(997, 157, 3)))
	blocks := 0
	for _, section := range s.sections {
		for at := section.Offset; at < section.Offset+section.Size; at += storage.BlockSize {
			if blocks++; testing.Short() && blocks%7 != 0 {
				continue
			}
			block := s.file[at:min(at+storage.BlockSize, section.Offset+section.Size)]
			intact := bytes.Clone(block)
			for i := range block {
				block[i] = ^block[i]
			}
			s.examine(t, int(at))
			copy(block, intact)
		}
	}
	if blocks < 2*len(s.sections) {
		t.Errorf("the sections have only %d blocks: %v", blocks, s.sections)
	}
}

func TestTruncatedIndex(t *testing.T) {
	for _, s := range []specimen{smallSpecimen(t), largeSpecimen(t, 9973)} {
		for size := 1; size < len(s.file); size += byEffort(11, 1, 1) {
			if _, err := reader.Load(s.file[:size]); !errors.Is(err, reader.ErrDamaged) || !strings.Contains(err.Error(), "truncated") {
				t.Fatalf("%d of %d bytes: %v", size, len(s.file), err)
			}
		}
	}
}

// A looseSection is a section taken out of its file.
type looseSection struct {
	tag      string
	required bool
	data     []byte
}

func (s specimen) takeApart() []looseSection {
	var sections []looseSection
	for _, info := range s.sections {
		sections = append(sections, looseSection{info.Tag, info.Required, bytes.Clone(s.file[info.Offset:][:info.Size])})
	}
	return sections
}

// reassemble makes a file with valid checksums.
func reassemble(t testing.TB, sections []looseSection) []byte {
	w := storage.NewBuffer()
	for _, s := range sections {
		out, err := w.Add(s.tag, s.required, int64(len(s.data)))
		insist(t, err)
		_, err = out.WriteAt(s.data, 0)
		insist(t, err)
	}
	_, err := w.Commit(t.Context())
	insist(t, err)
	return w.Bytes()
}

func TestSectionFromTheFuture(t *testing.T) {
	s := smallSpecimen(t)
	sections := append([]looseSection{{"next", false, []byte("not yet invented")}}, s.takeApart()...)
	ix, err := reader.Load(reassemble(t, sections))
	insist(t, err)
	insist(t, ix.Verify(t.Context()))
	_, err = s.questions.put(ix, nil)
	insist(t, err)

	sections[0].required = true
	_, err = reader.Load(reassemble(t, sections))
	if !errors.Is(err, reader.ErrNewerVersion) || !strings.Contains(fmt.Sprint(err), "upgrade lrindex") {
		t.Errorf("with the section required: %v", err)
	}
}
