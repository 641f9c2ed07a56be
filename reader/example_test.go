package reader_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// The paper's example, from a file. Two repeats tie for positions 10 and 11.
func Example() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "s.lri")
	text := strings.NewReader("aaababaabaaabaaab")
	if _, err := builder.BuildFrom(context.Background(), path, "s", text, builder.Options{}); err != nil {
		log.Fatal(err)
	}

	ix, err := reader.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	rec, err := ix.Record("s")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rec.Longest(10, 12))
	fmt.Println(rec.AllLongest(nil, 10, 12))
	fmt.Println(rec.Longest(5, 12))
	// Output:
	// {6 13} <nil>
	// [{6 13} {10 17}] <nil>
	// {0 0} <nil>
}

func ExampleRecord_LongestBatch() {
	rec := dnaRecord(">chr\nAACAACC")
	spans := []reader.Span{{Start: 4, End: 5}, {Start: 2, End: 4}, {Start: 0, End: 2}}
	hits := make([]reader.Span, len(spans))
	if err := rec.LongestBatch(hits, spans); err != nil {
		log.Fatal(err)
	}
	fmt.Println(hits)
	// Output: [{3 6} {0 0} {0 3}]
}

// AAC occurs twice, and no repeat covers CA or CC.
func ExampleRecord_Sweep() {
	rec := dnaRecord(">chr\nAACAACC")
	for run, err := range rec.Sweep(reader.Span{End: rec.Len()}, 2) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("pairs from %d to %d: %v\n", run.Start, run.End-1, run.Answer)
	}
	// Output:
	// pairs from 0 to 1: {0 3}
	// pairs from 2 to 2: {0 0}
	// pairs from 3 to 4: {3 6}
	// pairs from 5 to 5: {0 0}
}

func ExampleRecord_LLRc() {
	rec := dnaRecord(">chr\nAACAACC")
	for llr, err := range rec.LLRc(reader.Span{End: rec.Len()}) {
		if err != nil {
			log.Fatal(err)
		}
		letters, err := rec.Sequence(nil, llr.Start, llr.End)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v %s\n", llr, letters)
	}
	// Output:
	// {0 3} AAC
	// {3 6} AAC
	// {6 7} C
}

func ExampleRecord_Copies() {
	const element = "ACCAGAAGGACGGCAGCACAACGAGGCCGACAAGC"
	rec := dnaRecord(">chr\nAA" + element + "AA\n>plasmid\nCCCCC" + element + "CC")
	hit, err := rec.Longest(20, 21)
	if err != nil {
		log.Fatal(err)
	}
	copies, err := rec.Copies(hit)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(hit, copies.Count, copies.Other.Record.Name(), copies.Other.Span)
	// Output: {2 37} 2 plasmid {5 40}
}

// AAC occurs twice, and so is too short for a primer. AACA is unique.
func ExampleRecord_ShortestUnique() {
	rec := dnaRecord(">chr\nAACAACC")
	fmt.Println(rec.ShortestUnique(0, 3))
	// Output: {0 4} <nil>
}

// A occurs twice, but CA and AG each occur once.
func ExampleRecord_AllShortestUnique() {
	rec := dnaRecord(">chr\nCAGGAC")
	fmt.Println(rec.AllShortestUnique(nil, 1, 2))
	// Output: [{0 2} {1 3}] <nil>
}

func ExampleRecord_Locate() {
	rec := dnaRecord(">chr\nGATTACAGATT\n>plasmid\nCCAATCC")
	for o, err := range rec.Locate(context.Background(), 0, 4) { // GATT
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(o.Record.Name(), o.Start, o.End, o.Reverse)
	}
	// Output:
	// chr 0 4 false
	// chr 7 11 false
	// plasmid 2 6 true
}

// Of the 2-mers of AACAACC, only CA and CC are unique.
func ExampleRecord_Track() {
	rec := dnaRecord(">chr\nAACAACC")
	for step, err := range rec.Track(reader.TrackMappability, 2, reader.Span{End: rec.Len()}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(step.Start, step.End, step.Value)
	}
	// Output:
	// 2 4 0.5
	// 5 7 0.5
}

// The candidates that cover positions x to y are entries L(y) to R(x) of LLRc.
func ExampleRecord_L() {
	rec := dnaRecord(">chr\nAACAACC")
	fmt.Println(rec.L(5))
	fmt.Println(rec.R(4))
	fmt.Println(rec.UsefulAt(1))
	// Output:
	// 1 <nil>
	// 1 <nil>
	// {3 6} <nil>
}

func ExampleIndex_Records() {
	ix := dnaIndex(">chr\nGATTACANN\n>plasmid\nCCAATCC")
	defer ix.Close()
	for rec, err := range ix.Records() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(rec.Number(), rec.Name(), rec.Len())
	}
	fmt.Println(ix.Info().Positions, "positions,", ix.Info().Breaks, "breaks")
	// Output:
	// 0 chr 9
	// 1 plasmid 7
	// 16 positions, 2 breaks
}

// GATT in one record is AATC, its reverse complement, in the other.
func ExampleIndex_LongestBatch() {
	ix := dnaIndex(">chr\nGATTACA\n>plasmid\nCCAATCC")
	defer ix.Close()
	regions := []reader.Region{{Record: 1, Start: 3, End: 5}, {Record: 0, Start: 1, End: 2}}
	hits := make([]reader.Span, len(regions))
	if err := ix.LongestBatch(hits, regions); err != nil {
		log.Fatal(err)
	}
	fmt.Println(hits)
	// Output: [{2 6} {0 4}]
}

func Example_errors() {
	_, err := reader.Load([]byte(">chr\nGATTACA\n"))
	fmt.Println(errors.Is(err, reader.ErrNotIndex))

	ix := dnaIndex(">chr\nGATTACA\n")
	defer ix.Close()
	_, err = ix.Record("X")
	fmt.Println(errors.Is(err, reader.ErrUnknownRecord), err)
	// Output:
	// true
	// true unknown record "X"
}

// dnaIndex indexes both strands of some FASTA.
func dnaIndex(fasta string) *reader.Index {
	options := builder.Options{Alphabet: index.DNA, BothStrands: true}
	file, _, err := builder.BuildBytes(context.Background(), "example", []byte(fasta), options)
	if err != nil {
		log.Fatal(err)
	}
	ix, err := reader.Load(file)
	if err != nil {
		log.Fatal(err)
	}
	return ix
}

// dnaRecord returns the first record of a dnaIndex.
func dnaRecord(fasta string) *reader.Record {
	rec, err := dnaIndex(fasta).RecordAt(0)
	if err != nil {
		log.Fatal(err)
	}
	return rec
}
