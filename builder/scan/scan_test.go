package scan

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/internal/callback"
	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/oracle"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
	"github.com/lrindex/lrindex/index"
)

var methods = []Method{Walk, DMQ, RMQ}

func scanString(ctx context.Context, input string, method Method, o builder.Options) (*Index, error) {
	o.Stdin = strings.NewReader(input)
	return New(ctx, []string{"-"}, method, o)
}

func mustScan(t *testing.T, input string, method Method, o builder.Options) *Index {
	t.Helper()
	ix, err := scanString(t.Context(), input, method, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { ix.Close() })
	return ix
}

func span(start, end int64) Span { return Span{Start: start, End: end} }

func TestPaperQueries(t *testing.T) {
	for _, c := range []struct {
		text string
		x, y int64 // from 1 and inclusive, as are the answers
		want []Span
	}{
		{"aaababaabaaabaaab", 11, 12, []Span{span(7, 13), span(11, 17)}},
		{"aaababaabaaabaaab", 11, 14, []Span{span(11, 17)}},
		{"aaababaabaaabaaab", 6, 12, nil},
		{"aaababaabaaabaaab", 5, 5, []Span{span(1, 5)}},
		{"abcabcddbca", 2, 3, []Span{span(1, 3), span(2, 4)}},
	} {
		for _, method := range methods {
			rec, _ := mustScan(t, c.text, method, builder.Options{}).RecordAt(0)
			got, err := rec.AllLongest(nil, c.x-1, c.y)
			for i := range got {
				got[i].Start++
			}
			if err != nil || !slices.Equal(got, c.want) {
				t.Errorf("%v on %s, %d to %d: %v, %v; want %v", method, c.text, c.x, c.y, got, err, c.want)
			}
		}
	}
}

// checkMethods asks each method about intervals of several sizes at every position.
func checkMethods(t *testing.T, o builder.Options, sizes []int64, records ...string) {
	t.Helper()
	input := oracle.FASTA(records...)
	if o.Alphabet == index.Bytes {
		input = records[0]
	}
	llrs, starts := oracle.LLRs(oracle.Corpus(o.Alphabet, o.BothStrands, records...)), oracle.Text(o.Alphabet, records...).Starts
	for _, method := range methods {
		ix := mustScan(t, input, method, o)
		if ix.Len() != len(records) {
			t.Fatalf("%d records in %q", ix.Len(), records)
		}
		for rec := range ix.Records() {
			letters := records[rec.Number()]
			for start := range int64(len(letters)) {
				for _, size := range sizes {
					end := min(start+size, rec.Len())
					checkQuery(t, rec, span(start, end), llrs, starts[rec.Number()])
					if got, _ := rec.Sequence([]byte(">"), start, end); string(got) != ">"+letters[start:end] {
						t.Errorf("Sequence(%d, %d) = %q", start, end, got)
					}
					if t.Failed() {
						t.Fatalf("by %v in record %d of %q, both strands %v", method, rec.Number(), records, o.BothStrands)
					}
				}
			}
		}
	}
}

func checkQuery(t *testing.T, rec *Record, query Span, llrs []oracle.LLR, origin int64) {
	kept := span(-1, -1)
	want := []Span{kept}
	for _, hit := range oracle.AllLongest(llrs, origin+query.Start, origin+query.End) {
		want = append(want, span(hit.Start-origin, hit.End-origin))
	}
	if got, err := rec.AllLongest([]Span{kept}, query.Start, query.End); err != nil || !slices.Equal(got, want) {
		t.Errorf("AllLongest(%v) = %v, %v; want %v", query, got, err, want)
	}
	want = append(want, Span{})
	if got, err := rec.Longest(query.Start, query.End); err != nil || got != want[1] {
		t.Errorf("Longest(%v) = %v, %v; want %v", query, got, err, want[1])
	}
}

func TestMethodsMatchOracle(t *testing.T) {
	r, rounds := rand.New(rand.NewPCG(1, 1)), 30
	if testing.Short() {
		rounds = 3
	}
	sizes := []int64{1, 2, 5, 33, 70}
	for i := range rounds {
		n := 1 + r.IntN(500)
		checkMethods(t, builder.Options{Alphabet: index.DNA, BothStrands: i%2 == 0, FullSorter: i%3 == 0}, sizes, oracle.RandomRecords(r, n, "ACGT", "N")...)
		checkMethods(t, builder.Options{Alphabet: index.Protein}, sizes, oracle.RandomRecords(r, n, "DEFHIK", "X")...)
		checkMethods(t, builder.Options{Alphabet: index.Bytes}, sizes, strings.Join(oracle.RandomRecords(r, n, "a\x00", ""), ""))
	}
}

func TestEveryIntervalOfShortStrings(t *testing.T) {
	for code := 2; code < 128; code++ {
		var text []byte
		for c := code; c > 1; c /= 2 {
			text = append(text, "ab"[c%2])
		}
		checkMethods(t, builder.Options{Alphabet: index.Bytes, Memory: 1 << 30}, []int64{1, 2, 3, 4, 5, 6}, string(text))
	}
}

func TestWrongCalls(t *testing.T) {
	if _, err := scanString(t.Context(), "aa", RMQ+1, builder.Options{}); !errors.Is(err, builder.ErrOptions) {
		t.Errorf("an unknown method: %v", err)
	}
	ix := mustScan(t, ">a\nACAC\n", Walk, builder.Options{})
	_, byName := ix.Record("b")
	_, byNumber := ix.RecordAt(1)
	if !errors.Is(byName, ErrUnknownRecord) || !errors.Is(byNumber, ErrUnknownRecord) {
		t.Errorf("an unknown record: %v and %v", byName, byNumber)
	}
	rec, _ := ix.Record("a")
	for _, s := range []Span{span(-1, 1), span(2, 2), span(3, 2), span(3, 5)} {
		if _, err := rec.Longest(s.Start, s.End); !errors.Is(err, ErrOutOfRange) {
			t.Errorf("Longest(%v): %v", s, err)
		}
	}
}

func TestCloseDuringQueries(t *testing.T) {
	for _, method := range methods {
		ix := mustScan(t, strings.Repeat("ab", 50_000), method, builder.Options{})
		rec, _ := ix.RecordAt(0)
		var queries sync.WaitGroup
		queries.Go(func() {
			for {
				hit, err := rec.Longest(500, 501)
				if err != nil || hit != span(0, 99_998) {
					if !errors.Is(err, ErrClosed) {
						t.Errorf("%v: %v, %v", method, hit, err)
					}
					return
				}
			}
		})
		ix.Close()
		queries.Wait()
	}
}

func TestQuotedMemorySuffices(t *testing.T) {
	input := oracle.FASTA(oracle.RandomRecords(rand.New(rand.NewPCG(2, 2)), 100_000, "ACGT", "N")...)
	for _, method := range methods {
		_, err := scanString(t.Context(), input, method, builder.Options{Memory: 1})
		refusal, ok := errors.AsType[*builder.MemoryError](err)
		if !ok {
			t.Fatalf("%v in one byte: %v", method, err)
		}
		mustScan(t, input, method, builder.Options{Memory: refusal.Need})
	}
}

func TestCancelAtEachStage(t *testing.T) {
	for _, method := range methods {
		for stage := builder.Reading; stage <= builder.Sorting || stage == builder.Writing && method != Walk; stage++ {
			ctx, cancel := context.WithCancel(t.Context())
			_, err := scanString(ctx, "mississippi", method, builder.Options{Progress: func(p builder.Progress) {
				if p.Stage == stage {
					cancel()
				}
			}})
			if cancel(); !errors.Is(err, context.Canceled) {
				t.Errorf("%v, cancelled while %v: %v", method, stage, err)
			}
		}
	}
}

func TestAFaultAtAnyStepEndsThePreparation(t *testing.T) {
	records := oracle.RandomRecords(rand.New(rand.NewPCG(3, 3)), 1000, "ACGT", "N")
	for _, base := range "CGTCGTCGT" {
		records = append(records, string(base)+strings.Repeat("A", 300))
	}
	text, c := oracle.Text(index.DNA, records...), oracle.Corpus(index.DNA, false, records...)
	llrs := oracle.LLRs(c)
	for _, method := range methods {
		for _, o := range []builder.Options{{Threads: 1}, {Threads: 2, FullSorter: true}} {
			prepare := func(ctx context.Context, budget *mem.Budget, calls *callback.Guard[builder.Stage]) error {
				in := &load.Input{Result: &seqfile.Result{Text: *text}, Corpus: c, Budget: budget, Threads: o.Threads}
				f, err := (&preparation{in, ctx, method, o, calls}).newFinder()
				if err != nil {
					return err
				}
				defer f.Free()
				for p := int64(0); p < c.Forward; p += 97 {
					if got := f.AllLongest(nil, span(p, p+1)); !slices.Equal(got, oracle.AllLongest(llrs, p, p+1)) {
						return fmt.Errorf("%v is wrong at %d: %v", method, p, got)
					}
				}
				return nil
			}
			// The sorters try again with less memory.
			faulttest.Check(t, faulttest.Work{Recovers: true, Run: func(ctx context.Context, budget *mem.Budget) error {
				_, err := callback.Run(ctx, o.Progress, nil, nil, func(_ context.Context, calls *callback.Guard[builder.Stage]) (*Index, error) {
					return nil, prepare(ctx, budget, calls)
				})
				return err
			}})
		}
	}
}
