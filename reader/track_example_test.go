package reader_test

import (
	"fmt"
	"log"

	"github.com/lrindex/lrindex/reader"
)

// A unique 2-mer starts at one of the first four positions, and at one of the
// other three.
func ExampleRecord_TrackWith() {
	rec := dnaRecord(">chr\nAACAACC")
	options := reader.TrackOptions{Kind: reader.TrackUniqueKmer, K: 2, Window: 4}
	for step, err := range rec.TrackWith(options, reader.Span{End: rec.Len()}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d %d %.2f\n", step.Start, step.End, step.Value)
	}
	// Output:
	// 0 4 0.25
	// 4 7 0.33
}
