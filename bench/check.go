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
