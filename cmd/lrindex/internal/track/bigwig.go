package track

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/bigwig"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/reader"
)

// WriteBigWig writes a bigWig that lists every record. Its scratch files, if it
// needs any, go in scratchDir.
func (t *Track) WriteBigWig(out io.WriteSeeker, scratchDir string) error {
	var chroms []bigwig.Chrom
	for rec, err := range t.Index.Records() {
		if err != nil {
			return err
		}
		chroms = append(chroms, bigwig.Chrom{Name: rec.Name(), Len: rec.Len()})
	}
	w, err := bigwig.NewWriter(out, chroms, scratchDir)
	if err != nil {
		return err
	}
	defer w.Abort()
	regions := slices.Clone(t.Regions)
	slices.SortFunc(regions, func(a, b region.Region) int {
		return cmp.Or(cmp.Compare(w.ID(a.Record), w.ID(b.Record)), cmp.Compare(a.Start, b.Start))
	})
	err = t.each(regions, func(rec *reader.Record) (addStep, error) {
		id := w.ID(rec.Number())
		return func(step reader.Step) error { return w.Add(id, step.Start, step.End, step.Value) }, nil
	})
	if err != nil {
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	if w.Max() >= bigwig.MaxExact {
		t.Warn(fmt.Sprintf("bigWig holds 32-bit floats, which round this track's lengths above %s; bedGraph is exact", units.Commas(bigwig.MaxExact)))
	}
	if len(chroms) > bigwig.MaxLeafNames {
		t.Warn(fmt.Sprintf("in a bigWig of over %s records, igv.js may miss names that differ in case or punctuation; it reads bedGraph whole", units.Commas(bigwig.MaxLeafNames)))
	}
	return nil
}
