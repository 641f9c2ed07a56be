package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
)

func (b *bench) commandsSuite() error {
	if err := needTools("bedtools", "bedtools"); err != nil {
		return err
	}
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	name, length, rows := chrX.record.Name(), chrX.record.Len(), b.data.Scaled(10_000_000)
	bed, err := b.data.BED(name, length, rows)
	sizes := b.path("genome.sizes")
	if err := cmp.Or(err, os.WriteFile(sizes, fmt.Appendf(nil, "%s\t%d\n", name, length), 0o666)); err != nil {
		return err
	}
	table := b.Table(slices.Concat([]string{"on " + chrX.input.Name}, tierNames())...)
	row := func(what, command string, args ...string) error {
		progress(what)
		series, err := b.plan.Compare(inTiers(measure.Command(append([]string{b.lrindex, command, chrX.path}, args...)...))...)
		if err == nil {
			table.Row(append([]string{what}, secondsOfEach(series)...)...)
		}
		return err
	}
	track := func(kind, format string) error {
		return row("`track --kind "+kind+"` to "+format, "track", append([]string{"-o", b.path("track." + format), "--kind"}, strings.Fields(kind)...)...)
	}
	err = errors.Join(
		row("`query` of one position", "query", fmt.Sprint(name, ":", length/2)),
		row("`query` of "+report.Count(rows)+" BED rows", "query", "-R", bed),
		track("mappability -k 100", "bigWig"),
		track("mappability -k 24", "bigWig"),
		track("longest --window 1000", "wig"))
	slop, slopErr := b.briefPlan().Compare(measure.Command("bedtools", "slop", "-b", "10", "-g", sizes, "-i", bed))
	if err := cmp.Or(err, slopErr); err != nil {
		return err
	}
	b.Paragraph("For scale, `bedtools slop`, which only widens each row, takes " + seconds(slop[0]) + " on that BED file.")
	return nil
}
