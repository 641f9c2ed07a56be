package builder_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

// What a genome has in common with both of two strains, each of which differs from
// it in one base.
func ExampleCompare() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	write := func(name, bases string) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(">chr\n"+bases+"\n"), 0o666); err != nil {
			log.Fatal(err)
		}
		return path
	}
	target := write("target.fa", "GATTACAGGCTCAATGCCGTAAGCTTGACC")
	strains := []string{
		write("a.fa", "GATTACAGGCACAATGCCGTAAGCTTGACC"),
		write("b.fa", "GATTACAGGCTCAATGCCGTAAGCTAGACC"),
	}

	path := filepath.Join(folder, "core.lri")
	o := builder.CompareOptions{Quorum: builder.QuorumAll, Options: builder.Options{MinLength: 8}}
	summary, err := builder.Compare(context.Background(), path, target, strains, o)
	if err != nil {
		log.Fatal(err)
	}
	for _, b := range summary.Backgrounds {
		fmt.Printf("%s has %d of %d 8-mers\n", b.Name, b.SharedMmers, summary.Mmers)
	}

	ix, err := reader.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	rec, err := ix.Record("chr")
	if err != nil {
		log.Fatal(err)
	}
	for conserved, err := range rec.LLRc(reader.Span{End: rec.Len()}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("both have", conserved.Start, "to", conserved.End)
	}
	// Output:
	// a.fa has 15 of 23 8-mers
	// b.fa has 18 of 23 8-mers
	// both have 0 to 10
	// both have 11 to 25
}
