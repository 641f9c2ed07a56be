package assay

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/reader"
)

// The script tests of pcr have each reason. This has which pairs get a warning.
func TestWarningsAreForTheFirstPairsWithNoProduct(t *testing.T) {
	var p Panel
	p.Add("alone", Oligo{"alone", "ACGT", reader.Primer})
	for i := range 30 {
		p.Add(fmt.Sprint("p", i+1), Oligo{"F", "ACGT", reader.ForwardPrimer}, Oligo{"R", "ACGT", reader.ReversePrimer}, Oligo{"P", "ACGT", reader.Probe})
	}
	d := NewDiagnosis(&p, reader.PCROptions{Mismatches: 1})
	d.Product(1, 1)
	d.Product(0, 2) // enough for the lone primer, but not for the pair
	got := d.Warnings()
	want := []string{
		`"p2" gives no product: there is no site of "F" or "R" with --mismatches 1 and --anchor 0`,
		"in all, 29 pairs give no product; --count shows which",
	}
	if len(got) != 21 || !slices.Equal([]string{got[0], got[20]}, want) {
		t.Errorf("got %q", got)
	}
}
