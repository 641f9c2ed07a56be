package reader_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// dnaRecord indexes both strands of some FASTA, and returns the first record.
func dnaRecord(fasta string) *reader.Record {
	options := builder.Options{Alphabet: index.DNA, BothStrands: true}
	file, _, err := builder.BuildBytes(context.Background(), "example", []byte(fasta), options)
	if err != nil {
		log.Fatal(err)
	}
	ix, err := reader.Load(file)
	if err != nil {
		log.Fatal(err)
	}
	rec, err := ix.RecordAt(0)
	if err != nil {
		log.Fatal(err)
	}
	return rec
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
