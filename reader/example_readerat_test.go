package reader_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

// Any io.ReaderAt will do, such as an object store's client.
func ExampleOpenReaderAt() {
	file, _, err := builder.BuildBytes(context.Background(), "s", []byte("aaababaabaaabaaab"), builder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	source := bytes.NewReader(file)

	ix, err := reader.OpenReaderAt(source, source.Size(), reader.ReaderAtOptions{Name: "s.lri", Memory: 16 << 20})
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
