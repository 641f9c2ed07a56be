package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/track"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var trackCommand = command{
	name:     "track",
	synopsis: "INDEX [REGION...] --kind KIND [-k K] [-o FILE]",
	summary:  "a value for each position, as bedGraph, WIG or bigWig",
	about: `Writes a genome browser track. Without --zeros or --window, it leaves out the
positions whose value is 0 or undefined. The value at a position is, by KIND:

  longest       the length of the longest repeat that covers it
  min-unique    the length of the shortest unique substring that starts there
  mappability   the number of unique K-mers that cover it, divided by K
  mappable      1 if a unique K-mer covers it
  unique-kmer   1 if the K-mer that starts there is unique

bigWig keeps about seven digits of a value; bedGraph and WIG keep them all.

` + aboutRegions,
	examples: []string{
		"lrindex track genome.lri --kind mappability -k 100 --zeros -o k100.bw",
		"lrindex track genome.lri --kind unique-kmer -k 50 --window 1000 -o k50.wig",
		"lrindex track genome.lri X:1-50,000 --kind longest",
	},
	first: "INDEX",
	define: func(flags *pflag.FlagSet) action {
		var f trackFlags
		kinds := oneOf(&f.options.Kind, reader.TrackLongest, reader.TrackMinUnique,
			reader.TrackMappability, reader.TrackMappable, reader.TrackUniqueKmer)
		flags.Var(kinds, "kind", "the `KIND` of value")
		flags.VarP(countFlag{&f.options.K, 1, index.MaxPositions}, "kmer", "k", "the read length `K`, for the last three kinds")
		flags.BoolVar(&f.options.Zeros, "zeros", false, "write 0 where the value is 0 or undefined")
		flags.Var(countFlag{&f.options.Window, 1, index.MaxPositions}, "window", "write the mean over each window of N positions")
		f.regions.declare(flags)
		outputFlag(flags, &f.path, "write to FILE: bigWig if it ends in .bw or\n.bigWig, WIG if in .wig, or else bedGraph")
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
	options reader.TrackOptions
	path    string
}

// ofReads reports whether the track is one of mappability, and so has a K.
func (f *trackFlags) ofReads() bool {
	return f.options.Kind != reader.TrackLongest && f.options.Kind != reader.TrackMinUnique
}

func (f *trackFlags) run(args []string) error {
	switch o := f.options; {
	case f.ofReads() && o.K == 0:
		return usagef("--kind %v needs -k, the read length", o.Kind)
	case !f.ofReads() && o.K != 0:
		return usagef("--kind %v takes no -k", o.Kind)
	}
	f.regions.args = args[1:]
	return fromIndex(args[0], f.path, f.regions.paths, func(ix *reader.Index, out *output.Output) error {
		if least := ix.Info().MinLength; f.ofReads() && f.options.K < least {
			return usagef("%s has mismatches, and answers for -k %d or more; for -k %d, build it with a smaller --min-length",
				indexName(args[0]), least, f.options.K)
		}
		return f.write(out, ix)
	})
}

func (f *trackFlags) write(out *output.Output, ix *reader.Index) (err error) {
	t := track.Track{Index: ix, Options: f.options, Warn: warn}
	if t.Regions, err = f.regions.union(catalogOf(ix)); err != nil {
		return err
	}
	if f.options.Kind != reader.TrackLongest {
		warnIfForwardOnly(ix)
	}
	switch formatNamedBy(f.path) {
	case bigWigFile:
		if o := f.options; f.ofReads() && !o.Zeros && o.Window == 0 {
			warn(fmt.Sprintf("this %v bigWig leaves out its zeros, so means over it will be too high; --zeros writes them", o.Kind))
		}
		return t.WriteBigWig(out, filepath.Dir(f.path))
	case wigFile:
		return t.WriteWIG(out)
	}
	warnIfMisnamed(f.path, bedGraphFile)
	return t.WriteBedGraph(out)
}
