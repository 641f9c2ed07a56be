package spotcheck

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
)

func build(t *testing.T, input []byte, o builder.Options) opened {
	file, _, err := builder.BuildBytes(t.Context(), "in", input, o)
	insist(t, err)
	return open(t, file)
}

func golden(t *testing.T, name string) opened {
	file, err := os.ReadFile(filepath.Join("../../../testdata/golden", name))
	insist(t, err)
	return open(t, file)
}

func randomText(r *rand.Rand, n int, letters string) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = letters[r.IntN(len(letters))]
	}
	return text
}

// Breaks are spelled like letters, and these texts are full of copies that
// match only across one.
func TestNoFalseAlarm(t *testing.T) {
	for seed := range 120 {
		r := rand.New(rand.NewPCG(uint64(seed), 10))
		o, letters := builder.Options{Alphabet: index.DNA, BothStrands: seed%2 == 0, FullSorter: true, Threads: 1}, "AAATTTCGN>"
		switch seed % 6 {
		case 1:
			o.Alphabet, letters = index.Protein, "AAAWWWX>"
		case 3:
			o.Alphabet, letters = index.Bytes, "XXXab\x00"
		}
		input := bytes.Repeat(randomText(r, r.IntN(3000>>r.IntN(11)+1), letters), 1+r.IntN(2))
		if o.Alphabet != index.Bytes {
			var fasta []byte
			for i, record := range bytes.Split(input, []byte(">")) {
				fasta = fmt.Appendf(fasta, ">%d\n%s\n", i, record)
			}
			input = fasta
		}
		if damage := build(t, append(input, 'A'), o).check(t); damage != nil {
			t.Fatalf("seed %d: %v", seed, damage)
		}
	}
}

// A short text is searched whole, with a claim next to each of up to 4096 LLRs.
// Those in tandem runs can still go unnoticed, since they share their seeds.
func TestOneMissingLLRInAShortText(t *testing.T) {
	for _, name := range []string{"near-e2-both.lri", "near-e4-both.lri", "protein.lri", "bytes.lri"} {
		whole := golden(t, name)
		if damage := whole.check(t); damage != nil {
			t.Fatalf("%s: %v", name, damage)
		}
		llrs, tried, found := whole.llrs(), 0, 0
		for i := 0; i < len(llrs); i += len(llrs)/40 + 1 {
			if tried++; open(t, whole.without(t, func(llr index.Span) bool { return llr == llrs[i] })).check(t) != nil {
				found++
			}
		}
		if found < tried*3/4 {
			t.Errorf("%s: found only %d of %d", name, found, tried)
		}
	}
}

func TestMissingSharesOfALongText(t *testing.T) {
	n := 1 << 20
	if testing.Short() {
		n = 1 << 16
	}
	text := randomText(rand.New(rand.NewPCG(1, 2)), n, "ACGT")
	for _, both := range []bool{false, true} {
		whole := build(t, append([]byte(">a\n"), text...), builder.Options{BothStrands: both})
		if damage := whole.check(t); damage != nil {
			t.Fatal(damage)
		}
		for name, lost := range map[string]func(index.Span) bool{
			"all":                      func(index.Span) bool { return true },
			"nine in ten":              func(llr index.Span) bool { return llr.Start%10 != 0 },
			"one prefix of 64":         func(llr index.Span) bool { return bytes.HasPrefix(text[llr.Start:], []byte("GAC")) },
			"the last 64th of the way": func(llr index.Span) bool { return llr.Start >= int64(n-n/64) },
		} {
			incomplete := open(t, whole.without(t, lost))
			insist(t, incomplete.Verify(t.Context())) // It keeps every rule of the format.
			if incomplete.check(t) == nil {
				t.Errorf("both strands %v: it passes without %s", both, name)
			}
		}
	}
}

func TestTheErrorShowsTheCopy(t *testing.T) {
	for fasta, want := range map[string]string{
		">a\nA\n>b\nNNANC\n": `it calls [0, 1) of record "a" unique, which has a copy at [2, 3) of record "b"`,
		">a\nA\n>b\nNNTNC\n": `it calls [0, 1) of record "a" unique, which has a copy on the other strand at [2, 3) of record "b"`,
	} {
		whole := build(t, []byte(fasta), builder.Options{Alphabet: index.DNA, BothStrands: true})
		damage := open(t, whole.without(t, func(index.Span) bool { return true })).check(t)
		if damage == nil || !strings.HasSuffix(damage.Error(), want) {
			t.Errorf("got %v, want %s", damage, want)
		}
	}
}

func TestLeanAndCancelled(t *testing.T) {
	if damage := golden(t, "near-e2-both-lean.lri").check(t); damage != nil {
		t.Error(damage)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Check(ctx, golden(t, "dna.lri").View); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAPalindromeIsItsOwnCopy(t *testing.T) {
	o := builder.Options{Alphabet: index.DNA, BothStrands: true, Mismatches: 1, MinLength: 8}
	whole := build(t, []byte(">a\nAACGCGTT\n"), o)
	if open(t, whole.without(t, func(index.Span) bool { return true })).check(t) == nil {
		t.Error("it passes")
	}
}
