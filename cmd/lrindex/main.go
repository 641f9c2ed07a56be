// Lrindex builds and queries an index of the longest repeats in genomes,
// proteins or any other bytes. Run "lrindex help" for the commands. README.md in
// this folder is the manual.
//
// Each command is the file of its name, and is listed in this one. It declares its
// flags, calls the libraries and formats rows. What commands share is in internal:
//
//	cli      commands, flags and help
//	source   opening inputs: an index, regions, sequence files
//	job      the flags, progress and summary of commands that read sequence files
//	search   the flags, patterns and progress of commands that scan an index's sequence
//	answer   the flags and columns of tables about regions
//	fetch    the blocks of many regions at once, for an index by URL
//	output   where results go: standard output, or a file that appears whole
//	message  errors and warnings
//
// The other packages there read one kind of file (region and pattern, both with
// table), write one (row, track, bigwig, plot), or hold one command's logic
// (assay, describe, recorddiff). Formats of sequence files belong to the builder, in
// builder/internal/seqfile, and compressions in builder/input.
//
// A new command or flag also goes in the manual, which a test checks, and in a script
// of testdata/script. A build's flag is a field of builder.Options, declared in job.
package main

import (
	"fmt"
	"runtime/debug"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/storage"
)

// release is the version of the program.
const release = "1.2.0"

var program = cli.Program{
	Summary: "lrindex finds what is repeated and what is unique in a genome or any other file.",
	Commands: []*cli.Command{
		&buildCommand, &compareCommand, &queryCommand, &uniqueCommand, &repeatsCommand,
		&locateCommand, &pcrCommand, &trackCommand, &plotCommand, &infoCommand, &verifyCommand, &mergeCommand, &scanCommand,
	},
	Notes: `Example:
  lrindex build --both-strands -o genome.lri genome.fa.gz
  lrindex query genome.lri X:1,000-1,020 --copies

A repeat is a stretch of sequence that occurs at least twice in the index, and
a unique one occurs once. In an index from compare, a repeat is a stretch that
is shared with other genomes. A record is one chromosome, contig or protein.
An INDEX is a file, or an http:// or https:// URL.`,
	Version: version,
}

func main() { program.Main() }

// version names the release, the file format and, if known, the commit.
func version() string {
	text := fmt.Sprintf("lrindex %s, format version %d", release, storage.Version)
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				text += fmt.Sprintf(", commit %.12s", setting.Value)
			}
		}
	}
	return text
}
