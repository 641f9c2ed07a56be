package job

import (
	"cmp"
	"fmt"
	"slices"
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
// what it read, what a comparison found, and what it wrote. from names what it reads, or is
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
		j.sayWhatIsShared(s)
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

// sayWhatIsShared sums up a comparison. It names the backgrounds that share most and
// least, because one mislabelled or poor genome is the usual cause of an empty result.
func (j *Job) sayWhatIsShared(s builder.Summary) {
	count := int64(len(s.Backgrounds))
	switch {
	case s.Quorum == 0:
	case j.Parts > 0:
		message.Say("compared it with " + units.Plural(count, "background"))
	case s.Mmers == 0:
		message.Say(fmt.Sprintf("nothing is shared or unique, as the target has no stretch of %s without a break; give a smaller --min-length",
			units.Commas(s.MinLength)))
		return
	default:
		message.Say(fmt.Sprintf("%s of the target's %d-mers are shared with %s",
			units.Percent(s.SharedMmers, s.Mmers), s.MinLength, units.Quorum(s.Quorum, count)))
	}
	if count > 1 {
		byShare := func(a, b builder.Background) int { return cmp.Compare(a.SharedMmers, b.SharedMmers) }
		share := func(b builder.Background) string {
			return row.Escape(b.Name) + " (" + units.Percent(b.SharedMmers, s.Mmers) + ")"
		}
		most, least := slices.MaxFunc(s.Backgrounds, byShare), slices.MinFunc(s.Backgrounds, byShare)
		if most.SharedMmers == least.SharedMmers {
			message.Say("each background shares " + units.Percent(most.SharedMmers, s.Mmers))
		} else {
			message.Say(share(most) + " shares the most, and " + share(least) + " the least")
		}
	}
}

func (j *Job) whatWasWritten(s builder.Summary, elapsed time.Duration) string {
	wrote := []string{row.Escape(j.Path)}
	if j.Parts > 0 {
		wrote = append(wrote, fmt.Sprintf("part %d/%d", j.Part, j.Parts))
	}
	if s.Mismatches > 0 {
		wrote = append(wrote, units.Plural(int64(s.Mismatches), "mismatch"))
	}
	if s.MinLength > 0 {
		wrote = append(wrote, "min length "+units.Commas(s.MinLength))
	}
	took := fmt.Sprintf("in %.2f s", elapsed.Seconds())
	if s.FullSorter {
		took += " with the full sorter"
	}
	wrote = append(wrote, units.Bytes(s.FileSize), took, "peak memory "+units.Bytes(peakMemory()))
	return strings.Join(wrote, ", ")
}
