// Bench measures lrindex. See README.md in this folder.
package main

import (
	"fmt"
	"os"
)

func main() {
	if len(os.Args) < 2 || os.Args[1] != "generate" {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench generate KIND SIZE")
		os.Exit(2)
	}
	if err := generate(os.Stdout, os.Args[2:]); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}
