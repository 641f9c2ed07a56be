package reader_test

import (
	"bytes"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A genome is records, their index, and the definitions worked out on the
// letters alone. N is a break in DNA, and X in protein.
type genome struct {
	letters []string
	options builder.Options
	index   *reader.Index
	records []*reader.Record
	strands string // the records and, if indexed, their reverse complements, between breaks
}

func newGenome(t testing.TB, o builder.Options, letters ...string) *genome {
	t.Helper()
	g := &genome{letters: letters, options: o, strands: strings.Join(letters, "\n")}
	input := []byte(letters[0])
	if o.Alphabet != index.Bytes {
		input = nil
		for i, record := range letters {
			input = fmt.Appendf(input, ">%d\n%s\n", i, record)
		}
	}
	if o.BothStrands {
		g.strands += "\n" + otherStrand(g.strands)
	}
	o.Threads, o.FullSorter = 1, true // the quickest on tiny inputs
	file, _, err := builder.BuildBytes(t.Context(), "0", input, o)
	insist(t, err)
	g.index, err = reader.Load(file)
	insist(t, err)
	g.records = collected(t, g.index.Records())
	return g
}

func collected[T any](t testing.TB, results iter.Seq2[T, error]) (all []T) {
	t.Helper()
	for result, err := range results {
		insist(t, err)
		all = append(all, result)
	}
	return all
}

// errorOf returns the error that ends results.
func errorOf[T any](results iter.Seq2[T, error]) (last error) {
	for _, last = range results {
	}
	return last
}

var complements = strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A")

func otherStrand(s string) string {
	b := []byte(complements.Replace(s))
	slices.Reverse(b)
	return string(b)
}

func (g *genome) hasBreak(s string) bool {
	return g.options.Alphabet == index.DNA && strings.Contains(s, "N") ||
		g.options.Alphabet == index.Protein && strings.Contains(s, "X")
}

// isRepeat takes a substring of a record.
func (g *genome) isRepeat(s string) bool {
	return !g.hasBreak(s) && strings.Contains(g.strands[strings.Index(g.strands, s)+1:], s)
}

func (g *genome) isUnique(s string) bool { return !g.hasBreak(s) && !g.isRepeat(s) }

// llrLengths returns the length of the longest repeat at each position of a record.
func (g *genome) llrLengths(record string) []int {
	lengths := make([]int, len(record))
	for i := range record {
		lengths[i] = sort.Search(len(record)-i, func(n int) bool { return !g.isRepeat(record[i : i+n+1]) })
	}
	return lengths
}

// eachGenome runs test on seeded genomes of every alphabet, rich in copies,
// reverse complements, tandem runs, breaks and symbols that occur once.
func eachGenome(t *testing.T, count int, mayBeLean bool, test func(r *rand.Rand, g *genome)) {
	if testing.Short() {
		count /= 10
	}
	for seed := range count {
		r := rand.New(rand.NewPCG(uint64(seed), 3))
		o := builder.Options{Alphabet: index.DNA, BothStrands: seed%2 == 0, Lean: mayBeLean && r.IntN(2) == 0}
		symbols, breaks := "ACGT", []string{"N", "NNN", "\n", "\n\n"}
		switch seed % 8 {
		case 3:
			o.Alphabet, symbols, breaks = index.Protein, "ACDEFGHIKLMNPQRSTVWY"[:1+r.IntN(20)], []string{"X", "\n", "W"}
		case 7:
			o.Alphabet, symbols, breaks = index.Bytes, "abcdefghijklmnopqrstuvwxyz0123456789"[:1+r.IntN(36)], []string{"\x00", "!", "?"}
		}
		letters := repetitiveText(r, 1+r.IntN(900>>r.IntN(6)), symbols, breaks)
		if test(r, newGenome(t, o, strings.Split(letters, "\n")...)); t.Failed() {
			t.Fatalf("with seed %d, %+v and the records %q", seed, o, letters)
		}
	}
}

func repetitiveText(r *rand.Rand, size int, symbols string, breaks []string) string {
	text := []byte{symbols[0]}
	for len(text) < size {
		length, from := 1+r.IntN(min(size, 20<<r.IntN(5))), r.IntN(len(text))
		earlier := text[from:min(from+length, len(text))]
		switch r.IntN(8) {
		case 0, 1, 2:
			text = append(text, earlier...)
		case 3:
			text = append(text, otherStrand(string(earlier))...)
		case 4:
			unit := earlier[:min(1+r.IntN(5), len(earlier))]
			text = append(text, bytes.Repeat(unit, length/len(unit))...)
		case 5:
			text = append(text, breaks[r.IntN(len(breaks))]...)
		default:
			for range length {
				text = append(text, symbols[r.IntN(len(symbols))])
			}
		}
	}
	return string(text)
}

// randomPart returns a part of a record that is not empty, and often short.
func randomPart(r *rand.Rand, rec *reader.Record) reader.Span {
	start := r.Int64N(rec.Len())
	return reader.Span{Start: start, End: start + 1 + r.Int64N(rec.Len()-start)>>r.IntN(8)}
}
