package input_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"log"

	"github.com/ulikunitz/xz"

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

func ExampleReader_ReserveWith() {
	var file bytes.Buffer
	w, err := xz.WriterConfig{DictCap: 1 << 20}.NewWriter(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprint(w, ">chr1\nACGT\n")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r := input.NewReader(&file, 1)
	defer r.Close()
	r.ReserveWith(func(bytes int64) error {
		if r.Memory()+bytes > 1<<20 {
			return errors.New("too large a window")
		}
		return nil
	})
	_, err = io.ReadAll(r)
	fmt.Println(err)
	// Output: too large a window
}
