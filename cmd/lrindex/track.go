package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/bigwig"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var trackCommand = command{
	name:     "track",
	synopsis: "INDEX [REGION...] --kind KIND [-k K] [-o FILE]",
	summary:  "a value for each position, as bedGraph or bigWig",
	about: `Writes a genome browser track, leaving out positions whose value is 0 or
undefined. The value at a position is, by KIND:

  longest       the length of the longest repeat that covers it
  min-unique    the length of the shortest unique substring that starts there
  mappability   the number of unique K-mers that cover it, divided by K
  mappable      1 if a unique K-mer covers it
  unique-kmer   1 if the K-mer that starts there is unique

bigWig keeps about seven digits of a value; bedGraph keeps them all.

` + aboutRegions,
	examples: []string{
		"lrindex track genome.lri --kind mappability -k 100 -o k100.bw",
		"lrindex track genome.lri X:1-50,000 --kind longest",
	},
	first: "INDEX",
	define: func(flags *pflag.FlagSet) action {
		var f trackFlags
		kinds := oneOf(&f.kind, reader.TrackLongest, reader.TrackMinUnique, reader.TrackMappability, reader.TrackMappable, reader.TrackUniqueKmer)
		flags.Var(kinds, "kind", "the `KIND` of value")
		flags.VarP(countFlag{&f.k, 1, index.MaxPositions}, "kmer", "k", "the read length `K`, for mappability and mappable")
		f.regions.declare(flags)
		outputFlag(flags, &f.path, "write to FILE: bigWig if it ends in .bw or .bigWig,\nand otherwise bedGraph")
		return func(args []string) error {
			if !flags.Changed("kind") {
				return usagef("track needs --kind: %s", list(kinds.names(), "or"))
			}
			return f.regions.verdict(f.run(args))
		}
	},
}

type trackFlags struct {
	regions regionSource
	kind    reader.TrackKind
	k       int64
	path    string
}

func (f *trackFlags) run(args []string) error {
	switch ofReads := f.kind == reader.TrackMappability || f.kind == reader.TrackMappable || f.kind == reader.TrackUniqueKmer; {
	case ofReads && f.k == 0:
		return usagef("--kind %v needs -k, the read length", f.kind)
	case !ofReads && f.k != 0:
		return usagef("--kind %v takes no -k", f.kind)
	}
	f.regions.args = args[1:]
	return fromIndex(args[0], f.path, f.regions.paths, func(ix *reader.Index, out *output.Output) error {
		regions, err := f.regions.union(catalogOf(ix))
		if err != nil {
			return err
		}
		if f.kind != reader.TrackLongest {
			warnIfForwardOnly(ix)
		}
		if hasExtension(f.path, ".bw", ".bigwig") {
			return f.writeBigWig(out, ix, regions)
		}
		return writeRows(out, row.BED, nil, func(w *row.Writer) error { return f.writeBedGraph(w, ix, regions) })
	})
}

func (f *trackFlags) writeBedGraph(w *row.Writer, ix *reader.Index, regions []region.Region) error {
	for _, r := range regions {
		rec, err := ix.RecordAt(r.Record)
		if err != nil {
			return err
		}
		name := w.Encode(rec.Name())
		for step, err := range rec.Track(f.kind, f.k, index.Span{Start: r.Start, End: r.End}) {
			if err != nil {
				return err
			}
			w.Encoded(name)
			w.Span(step.Start, step.End)
			w.Float(step.Value)
			if err := w.EndRow(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *trackFlags) writeBigWig(out *output.Output, ix *reader.Index, regions []region.Region) error {
	var chroms []bigwig.Chrom
	for rec, err := range ix.Records() {
		if err != nil {
			return err
		}
		chroms = append(chroms, bigwig.Chrom{Name: rec.Name(), Len: rec.Len()})
	}
	w, err := bigwig.NewWriter(out, chroms, filepath.Dir(f.path))
	if err != nil {
		return err
	}
	defer w.Abort()
	for _, r := range regions {
		if err := f.addToBigWig(w, ix, r); err != nil {
			return err
		}
	}
	if err := w.Close(); err != nil {
		return err
	}
	if w.Max() >= bigwig.MaxExact {
		warn(fmt.Sprintf("bigWig holds 32-bit floats, which round this track's lengths above %s; bedGraph is exact", units.Commas(bigwig.MaxExact)))
	}
	return nil
}

func (f *trackFlags) addToBigWig(w *bigwig.Writer, ix *reader.Index, r region.Region) error {
	rec, err := ix.RecordAt(r.Record)
	if err != nil {
		return err
	}
	for step, err := range rec.Track(f.kind, f.k, index.Span{Start: r.Start, End: r.End}) {
		if err == nil {
			err = w.Add(r.Record, step.Start, step.End, step.Value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
