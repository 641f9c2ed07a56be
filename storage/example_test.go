package storage_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lrindex/lrindex/storage"
)

func Example() {
	w := storage.NewBuffer() // or storage.Create(path)
	defer w.Abort()
	out, err := w.Add("TEXT", true, 5)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := out.WriteAt([]byte("hello"), 0); err != nil {
		log.Fatal(err)
	}
	if _, err := w.Commit(context.Background()); err != nil {
		log.Fatal(err)
	}

	f, err := storage.Load(w.Bytes(), []string{"TEXT"}) // or storage.Open
	if err != nil {
		log.Fatal(err)
	}
	defer f.Close()
	section, _ := f.Section("TEXT")
	var text string
	err = f.Read(func() error {
		if err := section.Check(0); err != nil {
			return err
		}
		text = string(section.Data)
		return nil
	})
	fmt.Println(text, err, f.Size())
	// Output: hello <nil> 176
}
