package main

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
)

// summarize closes a build or a merge with two lines: what it read from, and
// what it wrote.
func summarize(from, path string, part partFlag, s builder.Summary, elapsed time.Duration) {
	read := []string{from, "alphabet " + s.Alphabet.String()}
	if s.Alphabet == index.DNA {
		read = append(read, strands(s.BothStrands))
	}
	read = append(read, units.Plural(s.Records, "record"), units.Plural(s.Positions, "position"))
	say(os.Stderr, "read "+strings.Join(read, ", "))

	wrote := []string{row.Escape(path)}
	if part.n > 0 {
		wrote = append(wrote, "part "+part.String())
	}
	if s.Mismatches > 0 {
		wrote = append(wrote, mismatchCount(s.Mismatches), "min length "+units.Commas(s.MinLength))
	}
	took := fmt.Sprintf("in %.2f s", elapsed.Seconds())
	if s.FullSorter {
		took += " with the full sorter"
	}
	wrote = append(wrote, units.Bytes(s.FileSize), took, "peak memory "+units.Bytes(peakMemory()))
	say(os.Stderr, "wrote "+strings.Join(wrote, ", "))
}

func strands(both bool) string {
	if both {
		return "both strands"
	}
	return "forward strand"
}

func mismatchCount(n int) string {
	if n == 1 {
		return "1 mismatch"
	}
	return fmt.Sprintf("%d mismatches", n)
}
