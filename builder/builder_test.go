package builder

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/sorter"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

func tenthIfShort(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

func randomDNA(seed uint64, n int) string {
	return oracle.FASTA(oracle.RandomRecords(rand.New(rand.NewPCG(seed, 1)), n, "ACGT", "N")...)
}

func buildString(t *testing.T, input string, o Options) ([]byte, Summary) {
	t.Helper()
	file, summary, err := BuildBytes(t.Context(), "input", []byte(input), o)
	if err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	return file, summary
}

// giveUpAtOnce makes the bucket sorter hand any repetitive input over.
func giveUpAtOnce(t *testing.T) {
	work, patient := sorter.Work, sorter.PatientWork
	sorter.Work, sorter.PatientWork = 1, 1
	t.Cleanup(func() { sorter.Work, sorter.PatientWork = work, patient })
}

func checkIndex(t *testing.T, o Options, input string, records ...string) {
	t.Helper()
	file, summary := buildString(t, input, o)
	o.FullSorter = true
	if other, _ := buildString(t, input, o); !bytes.Equal(file, other) {
		t.Fatalf("the sorters disagree on %q with %+v", records, o)
	}
	ix, err := reader.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	defer ix.Close()
	if err := ix.Verify(t.Context()); err != nil {
		t.Fatal(err)
	}

	var got []index.Span
	var origin int64
	for rec, err := range ix.Records() {
		if err != nil {
			t.Fatal(err)
		}
		for llr, err := range rec.LLRc(index.Span{End: rec.Len()}) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, index.Span{Start: origin + llr.Start, End: origin + llr.End})
		}
		origin += rec.Len() + 1
	}
	want := oracle.LLRc(oracle.Corpus(o.Alphabet, o.BothStrands, records...))
	if !slices.EqualFunc(got, want, func(s index.Span, llr oracle.LLR) bool { return s == llr.Span }) {
		t.Fatalf("%q with %+v: LLRc = %v, want %v", records, o, got, want)
	}
	if summary.Records != int64(len(records)) || summary.Positions != int64(len(strings.Join(records, ""))) ||
		summary.Useful != int64(len(want)) || summary.FileSize != int64(len(file)) ||
		summary.Alphabet != o.Alphabet || summary.BothStrands != o.BothStrands {
		t.Fatalf("%q with %+v: summary %+v", records, o, summary)
	}
}

func TestIndexMatchesOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range tenthIfShort(60) {
		n, lean := 1+r.IntN(800), i%3 == 0
		dna, protein := oracle.RandomRecords(r, n, "ACGT", "N"), oracle.RandomRecords(r, n, "DEFHIKLPQ", "X")
		raw := strings.Join(oracle.RandomRecords(r, n, "\x00a\n\xff>", ""), "")
		checkIndex(t, Options{Alphabet: index.DNA, Lean: lean, BothStrands: i%2 == 0}, oracle.FASTA(dna...), dna...)
		checkIndex(t, Options{Alphabet: index.Protein, Lean: lean}, oracle.FASTA(protein...), protein...)
		checkIndex(t, Options{Alphabet: index.Bytes, Lean: lean}, raw, raw)
	}
	checkIndex(t, Options{Alphabet: index.DNA, BothStrands: true}, oracle.FASTA("", "NNN"), "", "NNN")
}

// leastMemory returns a limit within a megabyte of the least that builds input.
func leastMemory(t *testing.T, input string, o Options) int64 {
	for o.Memory = 16 << 20; ; o.Memory += 1 << 20 {
		_, _, err := BuildBytes(t.Context(), "input", []byte(input), o)
		if err == nil {
			return o.Memory
		} else if !errors.As(err, new(*MemoryError)) {
			t.Fatal(err)
		}
	}
}

func TestSameBytesWhateverTheResources(t *testing.T) {
	input := randomDNA(2, tenthIfShort(300_000))
	for _, bothStrands := range []bool{false, true} {
		want, _ := buildString(t, input, Options{BothStrands: bothStrands, FullSorter: true, Threads: 1})
		tight := leastMemory(t, input, Options{BothStrands: bothStrands, Threads: 1})
		for _, o := range []Options{
			{Threads: 1}, {Threads: 2}, {Threads: 7}, {Threads: 1 << 30},
			{Threads: 1, Memory: tight}, {Threads: 7, Memory: tight + 1<<20}, {Threads: 3, FullSorter: true},
		} {
			o.BothStrands = bothStrands
			if got, summary := buildString(t, input, o); !bytes.Equal(got, want) || summary.FullSorter != o.FullSorter {
				t.Errorf("%+v gives other bytes, or the wrong sorter: %+v", o, summary)
			}
		}
	}
}

func TestSwitchToFullSorter(t *testing.T) {
	input := randomDNA(3, 20_000)
	want, _ := buildString(t, input, Options{})
	giveUpAtOnce(t)
	if got, summary := buildString(t, input, Options{}); !summary.FullSorter || !bytes.Equal(got, want) {
		t.Errorf("the switch gives other bytes, or did not happen: %+v", summary)
	}
}

func TestProgress(t *testing.T) {
	var inside atomic.Int32
	var reports []Progress
	buildString(t, randomDNA(4, 300_000), Options{Threads: 4, Progress: func(p Progress) {
		if inside.Add(1) > 1 {
			t.Error("two calls overlap")
		}
		runtime.Gosched()
		reports = append(reports, p)
		inside.Add(-1)
	}})
	last := Progress{Stage: Reading}
	for _, p := range reports[1:] {
		begins := p == Progress{Stage: last.Stage + 1} && last.Done > 0
		if !begins && (p.Stage != last.Stage || p.Done <= last.Done || p.Done > p.Total) {
			t.Fatalf("%+v follows %+v", p, last)
		}
		last = p
	}
	if reports[0] != (Progress{Stage: Reading}) || last.Stage != Writing || last.Done != last.Total {
		t.Errorf("reports run from %+v to %+v", reports[0], last)
	}
}

func TestDigestsMatchIndex(t *testing.T) {
	input := randomDNA(5, 2000)
	file, _ := buildString(t, input, Options{Lean: true})
	ix, err := reader.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	defer ix.Close()
	var want []RecordDigest
	for rec := range ix.Records() {
		digest, _ := rec.Digest()
		want = append(want, RecordDigest{rec.Name(), rec.Len(), digest})
	}
	if got, err := Digests(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(input)}); err != nil || !slices.Equal(got, want) {
		t.Errorf("Digests = %v, %v; want %v", got, err, want)
	}
}
