package builder

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"
	"github.com/ulikunitz/xz"

	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
	"github.com/lrindex/lrindex/storage"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A folder holds the files of a comparison.
type folder struct {
	*testing.T
	path string
}

func newFolder(t *testing.T) folder { return folder{t, t.TempDir()} }

func (f folder) at(name string) string { return filepath.Join(f.path, name) }

func (f folder) put(name, content string) string {
	must(f.T, errors.Join(os.MkdirAll(filepath.Dir(f.at(name)), 0o777), os.WriteFile(f.at(name), []byte(content), 0o666)))
	return f.at(name)
}

// compare returns the index, made in one piece or, if parts is not 0, by a merge.
func (f folder) compare(target string, backgrounds []string, parts int, o CompareOptions) ([]byte, Summary) {
	f.Helper()
	var paths []string
	for i := parts; i > 0; i-- {
		paths = append(paths, f.at(fmt.Sprint(i, ".part")))
		_, err := ComparePart(f.Context(), paths[len(paths)-1], target, backgrounds, i, parts, o)
		must(f.T, err)
	}
	var summary Summary
	var err error
	if parts > 0 {
		summary, err = Merge(f.Context(), f.at("out.lri"), paths, Options{})
	} else {
		summary, err = Compare(f.Context(), f.at("out.lri"), target, backgrounds, o)
	}
	must(f.T, err)
	return readFile(f.T, f.at("out.lri")), summary
}

// relative returns records made of pieces of the target and of other letters, with
// some changed.
func relative(r *rand.Rand, target []string, letters, gaps string) (records []string) {
	all := strings.Join(target, gaps)
	for range 1 + r.IntN(3) {
		start := r.IntN(1 + r.IntN(len(all)+1))
		record := []byte(oracle.RandomRecords(r, 1+r.IntN(40), letters, gaps)[0] + all[start:len(all)-r.IntN(1+r.IntN(len(all)-start+1))] + letters[:1])
		for range r.IntN(8) {
			record[r.IntN(len(record))] = (letters + gaps)[r.IntN(len(letters+gaps))]
		}
		if r.IntN(3) == 0 && letters == "ACGT" {
			for i, c := range record {
				record[i] = "TGCAN"[strings.IndexByte("ACGTN", c)]
			}
			slices.Reverse(record)
		}
		records = append(records, string(record))
	}
	return records
}

func TestCompareAgainstTheDefinition(t *testing.T) {
	r, f := rand.New(rand.NewPCG(22, 1)), newFolder(t)
	for trial := range tenthIfShort(96) {
		want := oracle.Comparison{Alphabet: index.DNA, BothStrands: r.IntN(2) == 0, Mismatches: max(trial%8-3, 0)}
		want.MinLength = 1 + r.Int64N(1+r.Int64N(70))
		letters, gaps, format := "ACGT", "N", oracle.FASTA
		switch trial % 8 {
		case 0:
			want.Alphabet, want.BothStrands, letters, gaps = index.Protein, false, "ACDEFGHIKLMNPQRSTVWY", "X"
		case 1:
			want.Alphabet, want.BothStrands, letters, gaps = index.Bytes, false, "ab\x00\xffNX", ""
			format = func(records ...string) string { return records[0] }
		case 4, 5, 6, 7:
			want.MinLength += 2*int64(want.Mismatches) + 3
		}
		o := CompareOptions{ForwardOnly: !want.BothStrands, ByRecord: r.IntN(4) == 0, Options: Options{
			Alphabet: want.Alphabet, Mismatches: want.Mismatches, MinLength: want.MinLength, Lean: r.IntN(4) == 0, Threads: 1,
		}}
		target := oracle.RandomRecords(r, 1+r.IntN(300), letters, gaps)
		if want.Alphabet == index.Bytes {
			target = []string{strings.Join(target, "") + "a"}
		}
		var genomes [][]string
		var paths []string
		for i := range 1 + r.IntN(5) {
			records := relative(r, target, letters, gaps)
			if want.Alphabet == index.Bytes {
				records = records[:1]
			}
			if paths = append(paths, f.put(fmt.Sprint("b", i), format(records...))); o.ByRecord {
				genomes = slices.AppendSeq(genomes, slices.Chunk(records, 1))
			} else {
				genomes = append(genomes, records)
			}
		}
		want.Quorum = []int{1, len(genomes), 1 + r.IntN(len(genomes))}[r.IntN(3)]
		if o.Quorum = want.Quorum; want.Quorum == len(genomes) && r.IntN(2) == 0 {
			o.Quorum = QuorumAll
		}
		path := f.put("target", format(target...))
		file, summary := f.compare(path, paths, 0, o)
		checkComparison(t, file, summary, want, gaps, target, genomes)

		o.Threads, o.FullSorter, o.Memory = 2+r.IntN(15), o.Mismatches == 0, 64<<20
		if other, _ := f.compare(path, paths, r.IntN(4), o); !bytes.Equal(file, other) {
			t.Fatalf("trial %d: the bytes depend on threads, memory, sorter or parts", trial)
		}
	}
}

func checkComparison(t *testing.T, file []byte, summary Summary, c oracle.Comparison, gap string, target []string, genomes [][]string) {
	t.Helper()
	ix, err := reader.Load(file)
	must(t, err)
	defer ix.Close()
	must(t, ix.Verify(t.Context()))
	what := fmt.Sprintf("%+v, %q against %q", c, target, genomes)

	lengths := c.Lengths(target, genomes...)
	want, shared := oracle.Maximal(lengths)
	var got []index.Span
	var origin, mmers int64
	for rec, err := range ix.Records() {
		must(t, err)
		for llr, err := range rec.LLRc(index.Span{End: rec.Len()}) {
			must(t, err)
			got = append(got, index.Span{Start: origin + llr.Start, End: origin + llr.End})
		}
		letters := target[rec.Number()]
		whole := func(start, end int64) bool {
			return end <= rec.Len() && (gap == "" || !strings.Contains(letters[start:end], gap))
		}
		for x := range rec.Len() {
			var longest, shortest index.Span
			for start := range x + 1 {
				end := start + lengths[origin+start]
				if end > x && end-start > longest.Len() {
					longest = index.Span{Start: start, End: end}
				}
				if end = max(end+1, x+1, start+c.MinLength); whole(start, end) && (shortest.Len() == 0 || end-start < shortest.Len()) {
					shortest = index.Span{Start: start, End: end}
				}
			}
			hit, err := rec.Longest(x, x+1)
			unique, err2 := rec.ShortestUnique(x, x+1)
			if hit != longest || unique != shortest || err != nil || err2 != nil {
				t.Fatalf("%s: at %d of record %d: got %v and %v, %v, %v; want %v and %v", what, x, rec.Number(), hit, unique, err, err2, longest, shortest)
			}
			if whole(x, x+c.MinLength) {
				mmers++
			}
		}
		origin += rec.Len() + 1
	}
	if !slices.Equal(got, want) {
		t.Fatalf("%s: LLRc = %v, want %v", what, got, want)
	}
	info, counts := ix.Info(), [...]int64{int64(c.Quorum), c.MinLength, mmers, shared, int64(len(genomes))}
	if counts != [...]int64{info.Quorum, info.MinLength, info.Mmers, info.SharedMmers, info.Backgrounds} || info.BothStrands != c.BothStrands ||
		counts != [...]int64{summary.Quorum, summary.MinLength, summary.Mmers, summary.SharedMmers, int64(len(summary.Backgrounds))} {
		t.Fatalf("%s: got %+v and %+v, want the counts %v", what, info.Summary, summary, counts)
	}
	c.Quorum = 1
	i := 0
	for b, err := range ix.Backgrounds() {
		want := Background{Name: b.Name, Size: int64(len(strings.Join(genomes[i], ""))), Digest: xxhash.Sum64String(strings.Join(genomes[i], gap) + gap)}
		if _, want.SharedMmers = oracle.Maximal(c.Lengths(target, genomes[i])); err != nil || b != want || summary.Backgrounds[i] != want {
			t.Fatalf("%s: background %d is %+v, %v; want %+v", what, i, b, err, want)
		}
		i++
	}
}

func TestCompareDefaults(t *testing.T) {
	f := newFolder(t)
	for content, want := range map[string][2]int64{tinyFASTA: {18, 0}, ">p\nMELFIQ\n": {1, 0}, "some text": {1, 0}, ">e\nGATTACA\n": {36, 2}} {
		_, s := f.compare(f.put("a", content), []string{f.put("b", content)}, 0, CompareOptions{Options: Options{Mismatches: int(want[1])}})
		if s.MinLength != want[0] || s.Quorum != 1 || s.BothStrands != (s.Alphabet == index.DNA) {
			t.Errorf("%q: %+v", content, s)
		}
	}
}

func TestWhichBackgroundsCount(t *testing.T) {
	f := newFolder(t)
	target := f.put("t.fa", tinyFASTA)
	a, b, c := f.put("x/1/g.fa", tinyFASTA), f.put("x/2/g.fa", tinyFASTA), f.put("x/h.fa", tinyFASTA)
	var warnings []string
	o := CompareOptions{Quorum: QuorumAll, Options: Options{Stdin: strings.NewReader(tinyFASTA), Warn: func(w string) { warnings = append(warnings, w) }}}
	_, s := f.compare(target, []string{a, target, b, f.at("x") + "/../x/1/g.fa", "-", c}, 0, o)
	var names []string
	for _, b := range s.Backgrounds {
		names = append(names, b.Name)
	}
	if !slices.Equal(names, []string{"1/g.fa", "2/g.fa", "stdin", "h.fa"}) || s.Quorum != 4 {
		t.Errorf("the backgrounds are %q, and the quorum is %d", names, s.Quorum)
	}
	if len(warnings) != 2 || !strings.Contains(warnings[0], "t.fa is the target's own file") || !strings.Contains(warnings[1], "counts once") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestCompareRefusals(t *testing.T) {
	f := newFolder(t)
	old, _ := buildString(t, tinyFASTA, Options{})
	path := fileWith(t, string(old))
	target, good := f.put("t.fa", tinyFASTA), f.put("good.fa", tinyFASTA+tinyFASTA)
	var zipped bytes.Buffer
	zip, _ := gzip.NewWriterLevel(&zipped, gzip.NoCompression)
	_, _ = io.WriteString(zip, oracle.FASTA(plainDNA(900_000)))
	must(t, zip.Close())
	for _, c := range []struct {
		backgrounds []string
		o           CompareOptions
		message     string
		late        bool // whether only the work can show it
	}{
		{nil, CompareOptions{}, "no background to compare", false},
		{[]string{target}, CompareOptions{}, "no background but the target", false},
		{[]string{good, path}, CompareOptions{}, "the output is the same file", false},
		{[]string{good, f.at("absent")}, CompareOptions{}, "absent: ", false},
		{[]string{good, f.path}, CompareOptions{}, "this is a folder", false},
		{[]string{good, good}, CompareOptions{Quorum: 2}, "background files, which is 1", false},
		{[]string{good}, CompareOptions{Quorum: 3, ByRecord: true}, "records, which is 2", false},
		{[]string{good}, CompareOptions{Quorum: -2}, "the quorum is -2", false},
		{[]string{good}, CompareOptions{Options: Options{MinLength: -1}}, "the minimum length is -1", false},
		{[]string{good}, CompareOptions{ForwardOnly: true, Options: Options{BothStrands: true}}, "contradict", false},
		{[]string{good, f.put("p.fa", ">p\nMELFIQ\n")}, CompareOptions{}, "p.fa: it was read as protein", false},
		{[]string{good, f.put("empty.fa", "")}, CompareOptions{}, "empty.fa: the file is empty", false},
		{[]string{good, f.put("cut.fa.gz", zipped.String()[:zipped.Len()-100])}, CompareOptions{}, "cut.fa.gz: ", true},
		{[]string{"-"}, CompareOptions{Options: Options{Stdin: strings.NewReader(">p\nMELFIQ\n")}}, "stdin: it was read as protein", true},
		{[]string{"-"}, CompareOptions{Quorum: 2, ByRecord: true, Options: Options{Stdin: strings.NewReader(tinyFASTA)}}, "which is 1", true},
	} {
		began := false
		c.o.Progress = func(p Progress) { began = began || p.Stage == Comparing }
		_, err := Compare(t.Context(), path, target, c.backgrounds, c.o)
		if err == nil || !strings.Contains(err.Error(), c.message) || began != c.late {
			t.Errorf("got %v, with the work begun: %v; want %q", err, began, c.message)
		}
		checkUntouched(t, path, string(old))
	}
}

func TestMergeRefusesPartsOfAnotherComparison(t *testing.T) {
	f := newFolder(t)
	target, a, b := f.put("t.fa", tinyFASTA), f.put("a.fa", tinyFASTA), f.put("b.fa", tinyFASTA)
	parts := []string{f.at("1.part"), f.at("2.part")}
	_, err := ComparePart(t.Context(), parts[0], target, []string{a, b}, 1, 2, CompareOptions{})
	must(t, err)
	refused := func(message string, err error) {
		t.Helper()
		must(t, err)
		if _, err := Merge(t.Context(), f.at("out.lri"), parts, Options{}); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("got %v, want %q", err, message)
		}
	}
	for message, c := range map[string]struct {
		backgrounds []string
		o           CompareOptions
	}{
		"of 1 backgrounds, not of 2": {[]string{b}, CompareOptions{}},
		"in name or in order":        {[]string{b, a}, CompareOptions{}},
		"Quorum":                     {[]string{a, b}, CompareOptions{Quorum: 2}},
		"MinLength = 9, not 18":      {[]string{a, b}, CompareOptions{Options: Options{MinLength: 9}}},
		"both strands":               {[]string{a, b}, CompareOptions{ForwardOnly: true}},
	} {
		_, err := ComparePart(t.Context(), parts[1], target, c.backgrounds, 2, 2, c.o)
		refused(message, err)
	}
	_, err = BuildPart(t.Context(), parts[1], []string{target}, 2, 2, Options{BothStrands: true})
	refused("only one of them is of a comparison", err)
}

func TestEscapeFromAComparisonCommitsNothing(t *testing.T) {
	old, _ := buildString(t, tinyFASTA, Options{})
	path, target := fileWith(t, string(old)), fileWith(t, oracle.FASTA(plainDNA(100)))
	for _, o := range []Options{{Threads: 1, FullSorter: true}, {Threads: 3}} {
		escapeAtEveryCall(t, func(hook func()) error {
			if err := os.WriteFile(path, old, 0o666); err != nil {
				return err
			}
			_, err := Compare(t.Context(), path, target, []string{"-"}, CompareOptions{Options: hooked(o, hook)})
			return err
		}, func() { checkUntouched(t, path, string(old)) })
	}
}

func TestCancelWhileABackgroundIsSilent(t *testing.T) {
	for _, full := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		silent, writer := io.Pipe()
		o := Options{FullSorter: full, Stdin: hookedReader{silent, cancel}}
		_, err := Compare(ctx, filepath.Join(t.TempDir(), "out"), fileWith(t, tinyFASTA), []string{"-"}, CompareOptions{Options: o})
		if writer.Close(); !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
	}
}

func TestQuotedMemorySufficesForAComparison(t *testing.T) {
	f := newFolder(t)
	genome := plainDNA(tenthIfShort(300_000))
	target, backgrounds := f.put("t.fa", oracle.FASTA(genome)), []string{f.put("b.fa", oracle.FASTA(genome[1000:], genome, genome[:9000]))}
	for _, o := range []Options{{}, {Mismatches: 2}, {FullSorter: true}, {Alphabet: index.Protein}} {
		o.Memory = 1 << 20
		_, err := Compare(t.Context(), f.at("out.lri"), target, backgrounds, CompareOptions{Options: o})
		refused, ok := errors.AsType[*MemoryError](err)
		if !ok {
			t.Fatalf("%+v: %v", o, err)
		}
		o.Memory = refused.Need
		if _, s := f.compare(target, backgrounds, 0, CompareOptions{Options: o}); s.Useful != 1 {
			t.Errorf("%+v: %+v", o, s)
		}
	}
}

func TestQuotedMemoryCoversABackgroundsDecompressor(t *testing.T) {
	f, genome := newFolder(t), oracle.FASTA(plainDNA(50_000))
	var packed bytes.Buffer
	w, err := xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&packed)
	must(t, err)
	_, err = io.WriteString(w, genome)
	must(t, errors.Join(err, w.Close()))
	// Claim a dictionary of 64 MiB in the block's header, which is slow to write with.
	header := packed.Bytes()[12:24]
	header[4] = 28
	binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))

	target, backgrounds := f.put("t.fa", genome), []string{f.put("b.fa.xz", packed.String())}
	o := CompareOptions{Options: Options{Memory: 40 << 20, FullSorter: true}}
	_, err = Compare(t.Context(), f.at("out.lri"), target, backgrounds, o)
	refused, ok := errors.AsType[*MemoryError](err)
	if !ok {
		t.Fatal(err)
	}
	for _, o.FullSorter = range []bool{false, true} {
		o.Memory = refused.Need
		f.compare(target, backgrounds, 0, o)
	}
}

// A part with valid checksums and nonsense inside may merge, but not crash.
func TestNonsenseInAPartOfAComparison(t *testing.T) {
	f, good := newFolder(t), golden("compare/e2-two-1.part")
	stream, err := storage.OpenStream(good, []string{"PART", "TEXT", "LLRS", "BGND", "SPAN"})
	must(t, err)
	defer stream.Close()
	file, refusals := readFile(t, good), 0
	for _, target := range []string{"BGND", "SPAN"} {
		for at := range int64(max(tenthIfShort(70), 10)) {
			w := storage.NewBuffer()
			for _, tag := range []string{"PART", "TEXT", "LLRS", "BGND", "SPAN"} {
				info, _ := stream.Section(tag)
				data := bytes.Clone(file[info.Offset:][:info.Size])
				if tag == target {
					data[7*at%info.Size] ^= 0xff
				}
				section, err := w.Add(tag, true, info.Size)
				must(t, err)
				_, err = section.WriteAt(data, 0)
				must(t, err)
			}
			_, err := w.Commit(t.Context())
			must(t, err)
			bad := f.put("bad.part", string(w.Bytes()))
			if _, err := Merge(t.Context(), f.at("out.lri"), []string{bad, golden("compare/e2-two-2.part")}, Options{}); err != nil {
				if refusals++; !strings.Contains(err.Error(), "bad.part") {
					t.Errorf("byte %d of %s: %v", 7*at, target, err)
				}
			}
		}
	}
	if refusals < 10 {
		t.Errorf("only %d were refused", refusals)
	}
}

func TestQuotedMemoryCoversTheMatchesThatAQuorumKeeps(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes megabytes of matches")
	}
	// Every other position starts a span, of two bytes, in each background.
	f := newFolder(t)
	target := f.put("t.fa", oracle.FASTA(strings.Repeat("MF", 20_000)))
	backgrounds := []string{f.put("b.fa", oracle.FASTA(slices.Repeat([]string{"MF"}, 600)...))}
	o := CompareOptions{Quorum: 2, ByRecord: true, Options: Options{Memory: 1 << 20}}
	for range 2 { // once for the target, and once for the matches
		_, err := Compare(t.Context(), f.at("out.lri"), target, backgrounds, o)
		refused, ok := errors.AsType[*MemoryError](err)
		if !ok {
			t.Fatal(err)
		}
		o.Memory = refused.Need
	}
	f.compare(target, backgrounds, 0, o)
}
