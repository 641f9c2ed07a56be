package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
)

const aboutRegions = `A REGION is 1-based and inclusive: X:1,000-2,000, the position X:1500, or the
whole record X. If there is one record, its name may be left out: 11-12.`

// parseRegion reads a REGION argument.
func parseRegion(arg string, c region.Catalog) (region.Region, error) {
	const shortPrimer = 8
	r, err := region.Parse(arg, c)
	if err != nil && len(arg) >= shortPrimer && strings.Trim(strings.ToUpper(arg), "ACGTURYSWKMBDHVNI") == "" {
		err = fmt.Errorf("%w; a REGION is a place, not a sequence: to search for one, use 'lrindex locate INDEX -p SEQUENCE'", err)
	}
	return r, err
}

// hintAtFile adds to the error for an argument that is meant for -R.
func hintAtFile(arg string, err error) error {
	if info, statErr := os.Stat(arg); arg == "-" || statErr == nil && info.Mode().IsRegular() {
		return fmt.Errorf("%w; a file of regions goes after -R", err)
	}
	return err
}
