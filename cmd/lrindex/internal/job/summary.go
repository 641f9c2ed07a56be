package job

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
)

// WriteIndex runs work that writes an index or a part to j.Path, and closes with
// two lines: what it read, and what it wrote. from names what it reads, or is
// empty for the formats of the sequence files.
func (j *Job) WriteIndex(from string, work Work[builder.Summary]) error {
	if j.Path == "-" {
		return message.Usagef("an index cannot go to standard output; give -o a file name")
	}
	output.WarnIfMisnamed(j.Path, output.Index)
	began := time.Now()
	s, err := Run(j, work)
	if err == nil && !j.Quiet {
		message.Say("read " + cmp.Or(from, strings.Join(s.Formats, " + ")) + ", " + whatWasRead(s))
		message.Say("wrote " + j.whatWasWritten(s, time.Since(began)))
	}
	return err
}

func whatWasRead(s builder.Summary) string {
	read := []string{"alphabet " + s.Alphabet.String()}
	if s.BothStrands {
		read = append(read, "both strands")
	} else if s.Alphabet == index.DNA {
		read = append(read, "forward strand")
	}
	read = append(read, units.Plural(s.Records, "record"), units.Plural(s.Positions, "position"))
	return strings.Join(read, ", ")
}

func (j *Job) whatWasWritten(s builder.Summary, elapsed time.Duration) string {
	wrote := []string{row.Escape(j.Path)}
	if j.Parts > 0 {
		wrote = append(wrote, fmt.Sprintf("part %d/%d", j.Part, j.Parts))
	}
	if s.Mismatches > 0 {
		wrote = append(wrote, units.Plural(int64(s.Mismatches), "mismatch"), "min length "+units.Commas(s.MinLength))
	}
	took := fmt.Sprintf("in %.2f s", elapsed.Seconds())
	if s.FullSorter {
		took += " with the full sorter"
	}
	wrote = append(wrote, units.Bytes(s.FileSize), took, "peak memory "+units.Bytes(peakMemory()))
	return strings.Join(wrote, ", ")
}
