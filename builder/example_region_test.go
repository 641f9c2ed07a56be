package builder_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

func ExampleRegion() {
	genome := ">chrX\nGATTACAGGC\n>chrY\nGATTACATTC\n>chrX_1_alt\nGATTACAGGC\n"
	file, _, err := builder.BuildBytes(context.Background(), "genome.fa", []byte(genome), builder.Options{
		Exclude: []string{"*_alt"},
		Mask:    []builder.Region{{Record: "chrY", Start: 0, End: 7}, {Record: "chrY", Start: 9, End: builder.RecordEnd}},
	})
	if err != nil {
		log.Fatal(err)
	}
	ix, err := reader.Load(file)
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	for rec, err := range ix.Records() {
		if err != nil {
			log.Fatal(err)
		}
		letters, err := rec.Sequence(nil, 0, rec.Len())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(rec.Name(), string(letters))
	}
	// Output:
	// chrX GATTACAGGC
	// chrY NNNNNNNTTN
}
