package builder_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

func ExampleBuild() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)

	path := filepath.Join(folder, "G27.lri")
	summary, err := builder.Build(context.Background(), path, []string{"../testdata/G27.fasta.gz"}, builder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Formats, summary.Alphabet, summary.Records, summary.Positions)
	// Output: [FASTA (gzip)] dna 1 1652982
}

func ExampleBuildBytes() {
	file, _, err := builder.BuildBytes(context.Background(), "s", []byte("aaababaabaaabaaab"), builder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ix, err := reader.Load(file)
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	rec, err := ix.Record("s")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rec.Longest(10, 12))
	// Output: {6 13} <nil>
}

func ExampleDigests() {
	o := builder.Options{Stdin: strings.NewReader(">a\nGATTACA\n>b\ngatt\naca\n")}
	records, err := builder.Digests(context.Background(), []string{"-"}, o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(records[1].Name, records[1].Len, records[0].Digest == records[1].Digest)
	// Output: b 7 true
}

func ExampleMemoryError() {
	ctx, input := context.Background(), []byte(">a\nGATTACA\n")
	o := builder.Options{Memory: 1 << 20}
	_, _, err := builder.BuildBytes(ctx, "a.fa", input, o)
	if refusal, ok := errors.AsType[*builder.MemoryError](err); ok {
		fmt.Println("refused")
		o.Memory = refusal.Need
		_, _, err = builder.BuildBytes(ctx, "a.fa", input, o)
	}
	fmt.Println(err)
	// Output:
	// refused
	// <nil>
}

func ExampleMerge() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)

	// Each of these could run on another machine.
	ctx, inputs := context.Background(), []string{"../testdata/golden/dna.fa"}
	var parts []string
	for i := 1; i <= 3; i++ {
		path := filepath.Join(folder, fmt.Sprint(i, ".part"))
		if _, err := builder.BuildPart(ctx, path, inputs, i, 3, builder.Options{BothStrands: true}); err != nil {
			log.Fatal(err)
		}
		parts = append(parts, path)
	}
	info, err := builder.ReadPartInfo(parts[1])
	fmt.Println(info.Part, "of", info.Parts, err)

	path := filepath.Join(folder, "dna.lri")
	_, err = builder.Merge(ctx, path, parts[:2], builder.Options{})
	fmt.Println(err)
	summary, err := builder.Merge(ctx, path, parts, builder.Options{})
	fmt.Println(summary.Alphabet, summary.BothStrands, err)
	// Output:
	// 2 of 3 <nil>
	// part 3/3 is missing
	// dna true <nil>
}

func ExampleOptions_mismatches() {
	input := []byte(">a\nGATTACACCTGAGTCA\n>b\nGATTACATCTGAGTCA\n")
	file, _, err := builder.BuildBytes(context.Background(), "s", input, builder.Options{Mismatches: 1, MinLength: 12})
	if err != nil {
		log.Fatal(err)
	}
	ix, err := reader.Load(file)
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	rec, err := ix.Record("a")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rec.Longest(7, 8)) // the base in which they differ
	// Output: {0 16} <nil>
}

func ExampleReword() {
	flag := func(s builder.Setting) string { return "-" + strings.ToLower(s.Option) }
	_, _, err := builder.BuildBytes(context.Background(), "toy", []byte(">a\nACGT\n"), builder.Options{Mismatches: 9})
	fmt.Println(err)
	fmt.Println(builder.Reword(err, flag))
	// Output:
	// invalid options: an index cannot have 9 mismatches; give Options.Mismatches from 0 to 4
	// invalid options: an index cannot have 9 mismatches; give -mismatches from 0 to 4
}
