package main

import (
	"fmt"
	"path/filepath"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/answer"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/track"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var trackCommand = cli.Command{
	Name:     "track",
	Synopsis: "INDEX [REGION...] --kind KIND [-k K] [-o FILE]",
	Summary:  "write a mappability or repeat track: bedGraph, WIG or bigWig",
	About: `Writes a genome browser track. Without --zeros or --window, it leaves out the
positions whose value is 0 or undefined. The value at a position is, by KIND:

  longest       the length of the longest repeat that covers it
  min-unique    the length of the shortest unique stretch that starts there
  mappability   the number of unique K-mers that cover it, divided by K
  mappable      1 if a unique K-mer covers it
  unique-kmer   1 if the K-mer that starts there is unique

bigWig keeps about seven digits of a value; bedGraph and WIG keep them all.
For a bigWig, write -o FILE.bw: wigToBigWig refuses the WIG of --window.

` + source.AboutRegions,
	Examples: []string{
		"lrindex track genome.lri --kind mappability -k 100 --zeros -o k100.bw",
		"lrindex track genome.lri --kind unique-kmer -k 50 --window 1000 -o k50.wig",
		"lrindex track genome.lri X:1-50,000 --kind longest",
	},
	Needs: "an INDEX",
	Define: func(flags *cli.Flags) cli.Action {
		var f trackFlags
		kinds := []reader.TrackKind{reader.TrackLongest, reader.TrackMinUnique, reader.TrackMappability, reader.TrackMappable, reader.TrackUniqueKmer}
		flags.Var(cli.OneOf(&f.options.Kind, kinds...), "kind", "the `KIND` of value")
		flags.VarP(cli.Count(&f.options.K, 1, index.MaxPositions), "kmer", "k", "the read length `K`, for the last three kinds")
		flags.BoolVar(&f.options.Zeros, "zeros", false, "write 0 where the value is 0 or undefined")
		flags.Var(cli.Count(&f.options.Window, 1, index.MaxPositions), "window", "write the mean over each window of N positions")
		f.regions.Declare(flags)
		cli.DeclareOutput(flags, &f.path, "write to FILE: bigWig if it ends in .bw or\n.bigWig, WIG if in .wig, or else bedGraph")
		return f.regions.Action(func(path string) error {
			switch o := f.options; {
			case !flags.Changed("kind"):
				return message.Usagef("track needs --kind: %s", units.List(kinds, "or"))
			case f.ofReads() && o.K == 0:
				return message.Usagef("--kind %v needs -k, the read length", o.Kind)
			case !f.ofReads() && o.K != 0:
				return message.Usagef("--kind %v takes no -k", o.Kind)
			}
			return answer.FromIndex(path, f.path, f.regions.Paths, f.write)
		})
	},
}

type trackFlags struct {
	regions source.Regions
	options reader.TrackOptions
	path    string
}

// ofReads reports whether the track is one of mappability, and so has a K.
func (f *trackFlags) ofReads() bool {
	return f.options.Kind != reader.TrackLongest && f.options.Kind != reader.TrackMinUnique
}

func (f *trackFlags) write(ix source.Index, out *output.Output) (err error) {
	if least := ix.Info().MinLength; f.ofReads() && f.options.K < least {
		kind := "has mismatches"
		if ix.Info().IsComparison() {
			kind = "is a comparison"
		}
		return message.Usagef("%s %s, and answers for -k %d or more; for -k %d, build it with a smaller --min-length",
			ix.Name, kind, least, f.options.K)
	}
	t := track.Track{Index: ix.Index, Options: f.options, Warn: message.Warn}
	if t.Regions, err = f.regions.Union(ix.Catalog()); err != nil {
		return err
	}
	if f.options.Kind != reader.TrackLongest {
		ix.WarnIfForwardOnly()
	}
	switch output.FormatNamedBy(f.path) {
	case output.BigWig:
		if err := out.CheckRewrite(); err != nil {
			return err
		}
		if o := f.options; f.ofReads() && !o.Zeros && o.Window == 0 {
			message.Warn(fmt.Sprintf("this %v bigWig leaves out its zeros, so means over it will be too high; --zeros writes them", o.Kind))
		}
		return t.WriteBigWig(out, filepath.Dir(f.path))
	case output.WIG:
		return t.WriteWIG(out)
	}
	output.WarnIfMisnamed(f.path, output.BedGraph)
	return t.WriteBedGraph(out)
}
