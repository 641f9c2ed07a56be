package reader_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/lrindex/lrindex/builder"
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
