package main

import (
	"io"
	"os"
)

// withFile opens a file, or standard input for "-", for as long as use runs.
func withFile(path string, use func(r io.Reader, name string) error) (err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer file.Close()
	}
	return use(file, fileName(path))
}

// readFile is withFile for a function that has a result.
func readFile[T any](path string, read func(r io.Reader, name string) (T, error)) (result T, err error) {
	err = withFile(path, func(r io.Reader, name string) (err error) {
		result, err = read(r, name)
		return err
	})
	return result, err
}

// fileName returns what messages call the file at path.
func fileName(path string) string {
	if path == "-" {
		return "stdin"
	}
	return path
}
