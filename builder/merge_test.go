package builder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/part"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// partsOf builds the n parts of input, each with other threads and memory.
func partsOf(t *testing.T, input string, n int, o Options) (paths []string) {
	t.Helper()
	folder := t.TempDir()
	for i := 1; i <= n; i++ {
		path := filepath.Join(folder, fmt.Sprintf("%d.part", i))
		o.Stdin, o.Threads, o.Memory = strings.NewReader(input), 1+i%3, int64(i%2)*(48<<20)
		if _, err := BuildPart(t.Context(), path, []string{"-"}, i, n, o); err != nil {
			t.Fatalf("part %d/%d with %+v: %v", i, n, o, err)
		}
		paths = append(paths, path)
	}
	return paths
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// checkMerge fails unless the parts give what one build of input does.
func checkMerge(t *testing.T, parts []string, input string, o Options) {
	t.Helper()
	want, wantSummary, err := BuildBytes(t.Context(), "stdin", []byte(input), o)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "merged.lri")
	summary, err := Merge(t.Context(), path, parts, Options{Threads: 1 + len(parts)%3})
	if err != nil {
		t.Fatalf("%d parts with %+v: %v", len(parts), o, err)
	}
	wantSummary.Formats, wantSummary.FullSorter = nil, false
	if !bytes.Equal(readFile(t, path), want) || fmt.Sprint(summary) != fmt.Sprint(wantSummary) {
		t.Errorf("%d parts with %+v give other bytes, or %+v for %+v", len(parts), o, summary, wantSummary)
	}
}

// partedInput has repeats of all lengths, and one that covers whole stripes.
func partedInput() string {
	plain := plainDNA(9000)
	return randomDNA(8, 8000) + ">twice\n" + plain + "N" + plain + "\n"
}

func TestMergeEqualsOneBuild(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	dna := partedInput()
	for i, c := range []struct {
		input string
		Options
	}{
		{dna, Options{BothStrands: true}},
		{dna, Options{BothStrands: true, Mismatches: 2}},
		{dna[:3000], Options{Mismatches: 1, MinLength: 10, Lean: true}},
		{dna, Options{Lean: true}},
		{oracle.FASTA(oracle.RandomRecords(r, 5000, "DEFHIKLPQ", "X")...), Options{Alphabet: index.Protein}},
		{strings.Join(oracle.RandomRecords(r, 5000, "\x00a\n\xff>", ""), ""), Options{Alphabet: index.Bytes}},
		{oracle.FASTA("", "NNN"), Options{Alphabet: index.DNA}},
		{"a", Options{}},
	} {
		for _, n := range []int{1, 2, 7, 64} {
			if n == 64 && (i > 1 || testing.Short()) {
				continue
			}
			parts := partsOf(t, c.input, n, c.Options)
			r.Shuffle(n, func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
			checkMerge(t, parts, c.input, c.Options)
		}
	}
}

// Sections of many chunks, and stripes of several windows and many blocks.
func TestMergeOfAGenome(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds a genome five times")
	}
	genome, o := string(readFile(t, "../testdata/G27.fasta.gz")), Options{}
	checkMerge(t, partsOf(t, genome, 1, o), genome, o)
	parts := partsOf(t, genome, 2, o)

	path := filepath.Join(t.TempDir(), "tight.lri")
	_, err := Merge(t.Context(), path, parts, Options{Memory: 1})
	refused, ok := errors.AsType[*MemoryError](err)
	if !ok || refused.Limit != 1 {
		t.Fatal(err)
	}
	if _, err := Merge(t.Context(), path, parts, Options{Memory: refused.Need, Threads: 64}); err != nil {
		t.Fatal(err)
	}
	if want, _, _ := BuildBytes(t.Context(), "stdin", []byte(genome), o); !bytes.Equal(readFile(t, path), want) {
		t.Error("a merge in little memory gives other bytes")
	}
}

// With mismatches, the more parts there are, the more of their repeats lie inside
// others. Those take no memory.
func TestMergeWithMismatchesAsksForWhatItKeeps(t *testing.T) {
	r, o := rand.New(rand.NewPCG(3, 15)), Options{Mismatches: 2}
	var input strings.Builder
	unit := bytes.Repeat([]byte("ACGT"), 50)
	for i := range 300 { // Each record has three more mutations than the last.
		for range 3 {
			unit[r.IntN(len(unit))] = "ACGT"[r.IntN(4)]
		}
		fmt.Fprintf(&input, ">%d\n%s\n", i, unit)
	}
	parts := partsOf(t, input.String(), 7, o)
	set, err := part.OpenSet(t.Context(), parts)
	if err != nil {
		t.Fatal(err)
	}
	defer set.Close()
	_, byHeaders := mergeMemory(set)
	b := &build{Options: Options{Memory: 1}}
	if _, ok := errors.AsType[*MemoryError](b.budgetMerge(t.Context(), set)); !ok {
		t.Fatal("one byte was enough")
	}
	if _, counted := mergeMemory(set); counted >= byHeaders {
		t.Errorf("it asks for %d bytes, and the headers for %d", counted, byHeaders)
	}

	path := filepath.Join(t.TempDir(), "tight.lri")
	_, err = Merge(t.Context(), path, parts, b.Options)
	refused, ok := errors.AsType[*MemoryError](err)
	if !ok {
		t.Fatal(err)
	}
	if _, err := Merge(t.Context(), path, parts, Options{Memory: refused.Need}); err != nil {
		t.Error(err)
	}
}

func TestPartsAreTheSameFromEitherSorter(t *testing.T) {
	input, o := partedInput(), Options{BothStrands: true}
	usual := partsOf(t, input, 3, o)
	asked := partsOf(t, input, 3, Options{BothStrands: true, FullSorter: true})
	giveUpAtOnce(t)
	switched := partsOf(t, input, 3, o)
	checkMerge(t, []string{usual[0], asked[1], switched[2]}, input, o)
	for i := range usual {
		if want := readFile(t, usual[i]); !bytes.Equal(readFile(t, asked[i]), want) || !bytes.Equal(readFile(t, switched[i]), want) {
			t.Errorf("part %d differs with the full sorter", i+1)
		}
	}
}

func TestPartIsSmallAndSaysWhatItIs(t *testing.T) {
	const positions = 200_000
	path := filepath.Join(t.TempDir(), "part")
	o := Options{Stdin: strings.NewReader(oracle.FASTA(plainDNA(positions))), BothStrands: true}
	summary, err := BuildPart(t.Context(), path, []string{"-"}, 5, 32, o)
	if size := int64(len(readFile(t, path))); err != nil || size > positions/8 || size != summary.FileSize {
		t.Fatalf("%d bytes, %+v, %v", size, summary, err)
	}
	got, err := ReadPartInfo(path)
	want := PartInfo{
		Part: 5, Parts: 32, Fingerprint: got.Fingerprint, FileSize: summary.FileSize, Repeats: summary.Useful,
		Alphabet: index.DNA, BothStrands: true, Records: 1, Positions: positions,
	}
	if err != nil || got != want || got.Repeats == 0 {
		t.Errorf("ReadPartInfo = %+v, %v", got, err)
	}
	if _, err := reader.Open(path); !errors.Is(err, reader.ErrNotIndex) || !strings.Contains(err.Error(), "merge") {
		t.Errorf("opened as an index: %v", err)
	}
}

func TestWrongPartNumbers(t *testing.T) {
	for _, c := range [][2]int{{0, 0}, {0, 2}, {3, 2}, {-1, 2}, {1, 4001}} {
		_, err := BuildPart(t.Context(), filepath.Join(t.TempDir(), "part"), []string{fileWith(t, tinyFASTA)}, c[0], c[1], Options{})
		if !errors.Is(err, ErrOptions) {
			t.Errorf("part %d/%d: %v", c[0], c[1], err)
		}
	}
}

func TestMergeRefusesByName(t *testing.T) {
	const input = ">a\nGATTACAGATTACA\n>b\nCCATTAC\n"
	good := partsOf(t, input, 3, Options{})
	old, _ := buildString(t, tinyFASTA, Options{})
	output, whole, fasta := fileWith(t, string(old)), fileWith(t, string(old)), fileWith(t, input)
	refuses := func(want string, parts ...string) {
		t.Helper()
		if _, err := Merge(t.Context(), output, parts, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		checkUntouched(t, output, string(old))
	}
	refuses("no parts")
	refuses("part 2/3 is missing", good[0], good[2])
	refuses("parts 1/3, 3/3 are missing", good[1])
	refuses("part 1/3 is given twice: as "+good[0], good[0], good[1], good[2], good[0])
	refuses(whole+": not a part of a build: it is a whole index", good[0], good[1], whole)
	refuses(fasta+": not a part", good[0], good[1], fasta)
	refuses(fasta+"x: ", good[0], good[1], fasta+"x")
	for why, stray := range map[string]string{
		"it is one of 4 parts":               partsOf(t, input, 4, Options{})[0],
		"they differ in Options.BothStrands": partsOf(t, input, 3, Options{BothStrands: true})[0],
		"they differ in Options.Lean":        partsOf(t, input, 3, Options{Lean: true})[0],
		"its alphabet is protein":            partsOf(t, input, 3, Options{Alphabet: index.Protein})[0],
		"their inputs differ":                partsOf(t, strings.Replace(input, "TAC\n", "TAG\n", 1), 3, Options{})[0],
		"their inputs differ in":             partsOf(t, strings.Replace(input, ">b", ">c", 1), 3, Options{})[0],
	} {
		refuses(stray+" is a part of a different build than "+good[2]+": "+why, stray, good[1], good[2])
	}
	near := partsOf(t, input, 2, Options{Mismatches: 1})
	refuses("it has Options.Mismatches = 2, not 1", near[0], partsOf(t, input, 2, Options{Mismatches: 2, MinLength: 24})[1])
	refuses("it has Options.MinLength = 25, not 24", near[0], partsOf(t, input, 2, Options{Mismatches: 1, MinLength: 25})[1])
	before := readFile(t, good[1])
	if _, err := Merge(t.Context(), good[1], good, Options{Force: true}); err == nil || !bytes.Equal(readFile(t, good[1]), before) {
		t.Errorf("merging onto a part: %v", err)
	}
}

func TestMergeRefusesAnyChangedByteOrTruncation(t *testing.T) {
	parts := partsOf(t, randomDNA(10, 200), 2, Options{})
	whole, output := readFile(t, parts[1]), filepath.Join(t.TempDir(), "out.lri")
	stride := 3
	if testing.Short() {
		stride = 37
	}
	for i := 0; i < len(whole); i += stride {
		changed := slices.Clone(whole)
		changed[i] ^= 0x10
		for _, damaged := range [][]byte{changed, whole[:i]} {
			if err := os.WriteFile(parts[1], damaged, 0o666); err != nil {
				t.Fatal(err)
			}
			if _, err := Merge(t.Context(), output, parts, Options{}); err == nil || !strings.HasPrefix(err.Error(), parts[1]) {
				t.Fatalf("byte %d, of %d left: %v", i, len(damaged), err)
			}
		}
	}
	if left, _ := os.ReadDir(filepath.Dir(output)); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestPartRewrittenDuringAMergeIsRefused(t *testing.T) {
	parts := partsOf(t, ">a\nGATTACAGATTACA\n", 1, Options{})
	other := readFile(t, partsOf(t, ">a\nGATTACACATTACA\n", 1, Options{})[0])
	_, err := Merge(t.Context(), filepath.Join(t.TempDir(), "out.lri"), parts, Options{Progress: func(p Progress) {
		if p.Stage == Sorting {
			_ = os.WriteFile(parts[0], other, 0o666) // If it fails, so does the test.
		}
	}})
	if !errors.Is(err, reader.ErrDamaged) {
		t.Error(err)
	}
}

func TestStoppedPartOrMergeCommitsNothing(t *testing.T) {
	old, _ := buildString(t, tinyFASTA, Options{})
	path, parts := fileWith(t, string(old)), partsOf(t, plainDNA(10_000), 2, Options{Alphabet: index.DNA})
	for _, run := range []func(context.Context, Options) (Summary, error){
		func(ctx context.Context, o Options) (Summary, error) {
			return BuildPart(ctx, path, []string{"-"}, 1, 2, o)
		},
		func(ctx context.Context, o Options) (Summary, error) { return Merge(ctx, path, parts, o) },
	} {
		escapeAtEveryCall(t, func(hook func()) error {
			if err := os.WriteFile(path, old, 0o666); err != nil {
				return err
			}
			_, err := run(t.Context(), hooked(Options{Threads: 2, Force: true}, hook))
			return err
		}, func() { checkUntouched(t, path, string(old)) })
	}
}
