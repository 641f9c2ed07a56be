package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/crosscheck"
	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/reader"
)

func (b *bench) pcrSuite() error {
	if err := needTools("exonerate emboss", "ipcress", "primersearch"); err != nil {
		return err
	}
	return errors.Join(b.pcrAgainstIpcress(), b.pcrAgainstPrimersearch())
}

// pcrCommand allows two mismatches anywhere in a primer, as the peers do.
func (b *bench) pcrCommand(s *subject, pairs string, flags ...string) []string {
	return append([]string{b.lrindex, "pcr", s.path, "-q", "-t", strconv.Itoa(b.threads), "-P", pairs, "-e", "2", "--anchor", "0"}, flags...)
}

func (b *bench) pcrAgainstIpcress() error {
	const count = 200
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	sheet, err := samplePairs(chrX, count)
	// ipcress wants each pair's sizes. From the length of two primers up, they cannot overlap.
	pairs := b.path("pairs.txt")
	sheet = strings.ReplaceAll(sheet, "\n", fmt.Sprintf(" %d %d\n", 2*primerLength, reader.DefaultMaxSize))
	if err := cmp.Or(err, os.WriteFile(pairs, []byte(sheet), 0o666)); err != nil {
		return err
	}
	progress("ipcress, once")
	theirs, err := measure.CommandOutput("ipcress", "--input", pairs, "--sequence", chrX.input.Path, "--mismatch", "2", "--pretty", "false")()
	ours, ourErr := measure.CommandOutput(b.pcrCommand(chrX, pairs)...)()
	if err := cmp.Or(err, ourErr); err != nil {
		return err
	}
	products, err := crosscheck.SameAsIpcress(ours.Output, theirs.Output)
	if err != nil {
		return err
	}
	table := b.Table(fmt.Sprintf("%d pairs on %s, 2 mismatches", count, chrX.input.Name), "time", "against ipcress", "peak", "locate of the primers")
	table.Row("ipcress", report.Seconds(theirs.Time.Seconds()), report.Times(1), report.Bytes(known(theirs.Peak)), "")
	for _, t := range slices.DeleteFunc(tiers(), func(t tier) bool { return t.name == "portable" && t.hidden != "" }) {
		progress("pcr and locate with", t.name)
		plan := measure.Plan{Rounds: 3 * b.plan.Rounds, Patience: b.plan.Patience} // Each run is brief.
		series, err := plan.Compare(t.job(measure.Command(b.pcrCommand(chrX, pairs)...)), t.job(measure.Command(b.locateCommand(chrX, pairs, 2)...)))
		if err != nil {
			return err
		}
		pcr, locate := series[0].Seconds(), series[1].Seconds()
		speedup := theirs.Time.Seconds() / pcr
		table.Row("lrindex, "+t.name, report.Seconds(pcr), report.Times(speedup), peak(series[0]), report.Seconds(locate))
		b.AtLeast("pcr with "+t.name+": speed against ipcress", speedup, 60, report.Times)
		b.AtMost("pcr with "+t.name+": time against locate's", pcr/locate, 1.3, report.Times)
	}
	b.Paragraph(fmt.Sprintf("Both list the same %s products, with the same primers and mismatches.", report.Count(int64(products))))
	return nil
}

// pcrAgainstPrimersearch takes the whole of E. coli at any scale, for its 16S genes.
func (b *bench) pcrAgainstPrimersearch() error {
	const count, genes, universal = 10, 7, "16S AGAGTTTGATCMTGGCTCAG TACGGYTACCTTGTTAYGACTT\n"
	whole := b.data
	whole.Scale = 1
	inputs, err := whole.Bacteria("E.Coli", "MG1655-K12")
	if err != nil {
		return err
	}
	eColi, err := b.index(inputs[0])
	if err != nil {
		return err
	}
	defer eColi.Close()
	sheet, err := samplePairs(eColi, count)
	pairs := b.path("pairs.txt")
	if err := cmp.Or(err, os.WriteFile(pairs, []byte(universal+sheet), 0o666)); err != nil {
		return err
	}
	progress("primersearch")
	// A tenth of these primers is two bases, and primersearch has no greatest size.
	theirs, err := measure.CommandOutput("primersearch", "-auto", "-seqall", eColi.input.Path, "-infile", pairs, "-mismatchpercent", "10", "-outfile", "stdout")()
	anySize, anyErr := measure.CommandOutput(b.pcrCommand(eColi, pairs, "--max-size", fmt.Sprint(eColi.bases))...)()
	byDefault, defaultErr := measure.CommandOutput(b.lrindex, "pcr", eColi.path, "-P", pairs)()
	if err := cmp.Or(err, anyErr, defaultErr); err != nil {
		return err
	}
	products, err := crosscheck.SameAsPrimersearch(anySize.Output, theirs.Output)
	if err != nil {
		return err
	}
	if found := strings.Count(byDefault.Output, "\t16S\t"); found != genes {
		return fmt.Errorf("27F and 1492R give %d products, but E. coli K-12 has %d 16S genes", found, genes)
	}
	b.Paragraph(fmt.Sprintf("On E. coli K-12, 27F and 1492R give the %d 16S genes. With %d more pairs and no limit on size, "+
		"primersearch lists the same %d products of a forward and a reverse primer.", genes, count, products))
	return nil
}

const primerLength = 20

// samplePairs returns a line for each of some pairs, with its name and its primers.
// They are the ends of random stretches of s, of 100 to 1,000 bases.
func samplePairs(s *subject, count int) (string, error) {
	var sheet strings.Builder
	complement := strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A")
	for random, i := dataset.Random(), 0; i < count; {
		rec, start, err := place(s, random.Int64N(s.bases))
		if err != nil {
			return "", err
		}
		size := 100 + random.Int64N(901)
		letters, err := rec.Sequence(nil, start, min(start+size, rec.Len()))
		if err != nil {
			return "", err
		}
		if int64(len(letters)) == size && !slices.Contains(letters, 'N') {
			end := letters[size-primerLength:]
			slices.Reverse(end)
			fmt.Fprintf(&sheet, "pair%d %s %s\n", i, letters[:primerLength], complement.Replace(string(end)))
			i++
		}
	}
	return sheet.String(), nil
}
