package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/lrindex/lrindex/bench/internal/crosscheck"
	"github.com/lrindex/lrindex/bench/internal/report"
)

func (b *bench) checkSuite() error {
	progress("agreement with other tools")
	results, err := crosscheck.Run(context.Background(), b.lrindex, filepath.Join(b.root, "testdata", "G27.fasta.gz"), b.scratch)
	return errors.Join(err, b.listChecks("check", results))
}

func (b *bench) checkCompareSuite() error {
	data := b.data
	data.Scale = max(data.Scale, 0.02) // The checks want 30,000 bases.
	strains, err := data.Bacteria("H.Pylori", "G27", "ELS37", "Gambia94_24", "Puno120", "SJM180")
	if err != nil {
		return err
	}
	progress("agreement of compare with other tools")
	results, err := crosscheck.RunComparisons(context.Background(), b.lrindex, strains[0].Path, pathsOf(strains[1:]), b.scratch)
	return errors.Join(err, b.listChecks("one H. pylori against four", results))
}

// listChecks adds a table of checks, and returns the errors of those that disagree.
func (b *bench) listChecks(heading string, results []crosscheck.Result) (err error) {
	table := b.Table(heading, "compared", "agrees")
	for _, r := range results {
		table.Row(r.Name, r.Detail, report.Verdict(r.Err == nil))
		if r.Err != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", r.Name, r.Err))
		}
	}
	return err
}
