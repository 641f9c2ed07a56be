package main

import (
	"io"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
)

// writeOutput sends what fill writes to path, or to standard output if path is
// empty. A file is replaced only if fill succeeds, and never if it is an index
// or one of inputs.
func writeOutput(path string, inputs []string, fill func(*output.Output) error) error {
	if asksForCompression(path) {
		return usagef("-o does not compress; leave it out, and pipe the output through a tool such as bgzip")
	}
	out, err := output.Create(path, inputs)
	if err != nil {
		return err
	}
	if out.Temporary() {
		defer onInterrupt(out.Abort)()
	}
	if err := fill(out); err != nil {
		out.Abort()
		return err
	}
	return out.Commit()
}

// writeRows writes the table that fill makes. If fill fails, the rows that it
// completed are still written.
func writeRows(out io.Writer, format row.Format, columns []string, fill func(*row.Writer) error) error {
	w := row.NewWriter(out, format, columns...)
	if err := fill(w); err != nil {
		w.Flush()
		return err
	}
	return w.Close()
}

func printText(text string) error {
	return writeOutput("", nil, func(out *output.Output) error {
		_, err := io.WriteString(out, text)
		return err
	})
}
