// Package search holds what the commands that scan an index's sequence share:
// their flags, their patterns and regions, and their progress.
package search

import (
	"os"
	"time"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/answer"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/progress"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
)

// Flags are the flags of any scan.
type Flags struct {
	Path            string
	Threads         int
	Circular, Count bool
	quiet           bool
}

// Declare declares them. count is the usage of --count.
func (f *Flags) Declare(flags *cli.Flags, count string) {
	flags.BoolVar(&f.Circular, "circular", false, "let a site cross its record's end")
	flags.BoolVar(&f.Count, "count", false, count)
	cli.DeclareOutput(flags, &f.Path, "write to FILE")
	cli.DeclareThreads(flags, &f.Threads)
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress, nor what was read")
}

// Run opens the index at path, which must hold its sequence, and the output, which
// gets sites in a format, or counts as TSV. others are the call's other inputs.
func (f *Flags) Run(path string, others []string, format output.Format, search func(source.Index, *output.Output) error) error {
	if err := source.CheckStdin(others); err != nil {
		return err
	}
	if f.Count {
		format = output.TSV
	}
	output.WarnIfMisnamed(f.Path, format)
	return answer.FromIndex(path, f.Path, others, func(ix source.Index, out *output.Output) error {
		if err := ix.RefuseLean("sequence to search"); err != nil {
			return err
		}
		return search(ix, out)
	})
}

// Progress returns the function that a scan reports to, and one to call after it.
// It also flushes w as the scan goes, so that rare sites stream too. A display is
// opened only if the scan lasts, so that a short one costs nothing and shows no
// flicker.
func (f *Flags) Progress(w *row.Writer) (report func(done, total int64), stop func()) {
	var display *progress.Display
	due := time.Now().Add(time.Second / 2)
	stop = func() {
		if display != nil {
			display.Close()
			display = nil
		}
	}
	return func(done, total int64) {
		w.Flush() // A failure shows at the next row.
		if done == total {
			stop() // before any counts are written
		} else if !f.quiet && time.Now().After(due) {
			if display == nil {
				display = f.newDisplay()
			}
			display.Update("searching", done, total)
		}
	}, stop
}

// newDisplay draws no bar where rows may be coming to the same terminal.
func (f *Flags) newDisplay() *progress.Display {
	info, err := os.Stdout.Stat()
	if toFile := f.Path != "" && f.Path != "-" || err == nil && info.Mode().IsRegular(); toFile || f.Count {
		return progress.New()
	}
	return progress.NewLog(os.Stderr)
}
