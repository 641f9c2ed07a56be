package input_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"log"

	"github.com/lrindex/lrindex/builder/input"
)

func Example() {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	fmt.Fprint(w, "\ufeff>chr1\r\nACGT\r\n")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r := input.NewReader(&file, 1)
	defer r.Close()
	text, err := io.ReadAll(input.Text(r))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %q\n", r.Compression(), text)
	// Output: gzip: ">chr1\nACGT\n"
}

func ExampleIdentify() {
	fmt.Println(input.Identify([]byte(`{\rtf1\ansi >chr1\par ACGT}`)))
	// Output: an RTF document; save it as plain text
}
