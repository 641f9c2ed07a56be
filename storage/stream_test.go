package storage_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/lrindex/lrindex/storage"
)

func ExampleOpenStream() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "file")
	w, err := storage.Create(path)
	if err != nil {
		log.Fatal(err)
	}
	data := make([]byte, 2*storage.BlockSize+100)
	if section, err := w.Add("DATA", true, int64(len(data))); err == nil {
		_, _ = section.WriteAt(data, 0) // Commit reports any failure.
	}
	if _, err := w.Commit(context.Background()); err != nil {
		log.Fatal(err)
	}

	s, err := storage.OpenStream(path, []string{"DATA"})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()
	buffer := make([]byte, 2*storage.BlockSize)
	for block := int64(0); block < 6; block += 2 {
		data, err := s.ReadBlocks("DATA", block, buffer)
		fmt.Println(len(data), err)
	}
	// Output:
	// 8192 <nil>
	// 100 <nil>
	// 0 <nil>
}
