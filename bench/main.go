// Bench measures lrindex against other tools and the paper's methods, and
// prints the results as Markdown. README.md gives the method.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/synth"
)

// A suite is measurements that are made, and written to their page, together.
type suite struct {
	name, about string
	run         func(*bench) error
	needs       programs
}

// page returns the name of the file that holds a suite's tables, or "" for a suite
// that is only for developers.
func (s suite) page() string {
	switch s.name {
	case "paper":
		return "paper.md"
	case "tiers", "locate-tiers", "check-large":
		return ""
	}
	return "README.md"
}

// programs says what must be compiled for a suite.
type programs int

const (
	noProgram programs = iota
	commandOnly
	commandAndPipeline
)

var headline = suite{"headline", "", (*bench).headline, commandAndPipeline}

var suites = []suite{
	{"build", "the exact build of chrX, against other suffix sorters and any --peer", (*bench).buildSuite, commandAndPipeline},
	{"inputs", "the exact build of other real data", (*bench).inputsSuite, commandAndPipeline},
	{"mismatch", "builds of chrX with mismatches", (*bench).mismatchSuite, commandOnly},
	{"genmap", "mappability with mismatches against GenMap, given by --genmap", (*bench).genmapSuite, commandOnly},
	{"human", "a synthetic genome of human size: its exact build, and locate", (*bench).humanSuite, commandOnly},
	{"mismatch-human", "that genome with mismatches, whole and in part", (*bench).mismatchHumanSuite, commandOnly},
	{"parts", "a build with mismatches in 16 parts, and their merge", (*bench).partsSuite, commandOnly},
	{"crowded", "poly-A tails, microsatellites and viral genomes, with mismatches", (*bench).crowdedSuite, commandOnly},
	{"hard", "the inputs that are hardest to sort", (*bench).hardSuite, commandAndPipeline},
	{"commands", "query and track, as whole commands", (*bench).commandsSuite, commandOnly},
	{"query", "queries from Go, against the paper's arrays and in the worst case", (*bench).querySuite, noProgram},
	{"url", "commands on an index that nginx serves", (*bench).urlSuite, commandOnly},
	{"locate", "patterns with mismatches, against bowtie", (*bench).locateSuite, commandOnly},
	{"pcr", "primer pairs, against ipcress and primersearch", (*bench).pcrSuite, commandOnly},
	{"compare", "comparisons with other genomes, against unikmer", (*bench).compareSuite, commandOnly},
	{"compare-human", "the synthetic genome as a background and as the target", (*bench).compareHumanSuite, commandOnly},
	{"check", "answers against GenomeTools, MUMmer, samtools and others", (*bench).checkSuite, commandOnly},
	{"check-compare", "the answers of compare against unikmer, GenomeTools and bowtie", (*bench).checkCompareSuite, commandOnly},
	{"paper", "the paper's experiments", (*bench).paperSuite, commandAndPipeline},
	{"tiers", "the exact build and a track with each tier of kernels, against --against", (*bench).tiersSuite, commandOnly},
	{"locate-tiers", "guides with a PAM in each tier of kernels, and patterns against --against", (*bench).locateTiersSuite, commandOnly},
	{"check-large", "answers past 2^32 positions, against the sequence", (*bench).checkLargeSuite, commandOnly},
}

// options holds the flags.
type options struct {
	data    dataset.Store
	plan    measure.Plan
	sample  time.Duration
	threads int
	peers   []string
	against string // another lrindex binary, or empty
	genmap  string
	write   bool

	againstClone string // another commit's source, or empty
}

func main() {
	launched, err := measure.Launcher()
	if !launched {
		err = run(os.Args[1:])
	}
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	o, names, err := parseFlags(args)
	if err != nil {
		return err
	}
	if len(names) > 0 && names[0] == "generate" {
		return generate(os.Stdout, names[1:])
	}
	chosen, err := choose(names, o)
	if err != nil {
		return err
	}
	var failures []error
	for _, s := range chosen {
		if err := runSuite(s, o); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", s.name, err))
		}
	}
	return errors.Join(failures...)
}

func choose(names []string, o options) ([]suite, error) {
	switch {
	case len(names) == 0 && o.write:
		return nil, errors.New("--write needs the suites to write, or all")
	case len(names) == 0:
		return []suite{headline}, nil
	case slices.Equal(names, []string{"all"}):
		return slices.DeleteFunc(slices.Clone(suites), func(s suite) bool {
			return s.name == "genmap" && o.genmap == "" || s.name == "tiers" && o.against == ""
		}), nil
	}
	var chosen []suite
	for _, name := range names {
		i := slices.IndexFunc(suites, func(s suite) bool { return s.name == name })
		if i < 0 {
			return nil, fmt.Errorf("unknown suite %q; --help lists them", name)
		}
		chosen = append(chosen, suites[i])
	}
	return chosen, nil
}

func parseFlags(args []string) (o options, names []string, err error) {
	cache, _ := os.UserCacheDir() // without one, the work folder is a relative path
	flags := pflag.NewFlagSet("bench", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.Usage = func() { usage(flags) }
	flags.BoolVar(&o.write, "write", false, "replace each suite's tables and charts in the pages of bench")
	flags.StringVar(&o.data.Dir, "work", filepath.Join(cache, "lrindex-bench"), "keep inputs and scratch files in `FOLDER`")
	flags.Float64Var(&o.data.Scale, "scale", 1, "use this `FRACTION` of every input, for a quick trial")
	flags.IntVar(&o.threads, "threads", 2, "give each build `N` threads")
	flags.IntVar(&o.plan.Rounds, "runs", 5, "run each job `N` times")
	flags.DurationVar(&o.plan.Patience, "patience", 35*time.Second, "stop repeating a job that has taken this `TIME` in all")
	flags.DurationVar(&o.sample, "sample", 500*time.Millisecond, "in the paper suite, estimate a total query time after this `TIME`")
	flags.StringArrayVar(&o.peers, "peer", nil, "also time `COMMAND` in the build suite; {in} is the FASTA, {out} a path to write to, {threads} their number")
	flags.StringVar(&o.against, "against", "", "also time `BINARY`, another build of lrindex, and compare")
	flags.StringVar(&o.genmap, "genmap", "", "in the genmap suite, run `BINARY` as GenMap")
	flags.StringVar(&o.againstClone, "against-clone", "", "in the query suite, also time the library in `FOLDER`, a clone at another commit")
	o.data.Files = map[string]string{}
	for _, source := range dataset.Sources {
		flags.Func(source.Name, "use `FILE` in place of "+source.Name, func(path string) error {
			o.data.Files[source.Name] = path
			return nil
		})
	}
	if err := flags.Parse(args); err != nil {
		return o, nil, err
	}
	if !(o.data.Scale >= 0.001 && o.data.Scale <= 1) || o.threads < 1 || o.plan.Rounds < 1 {
		return o, nil, errors.New("--scale must be from 0.001 to 1, and --threads and --runs at least 1")
	}
	if slices.ContainsFunc(o.peers, func(line string) bool { return strings.TrimSpace(line) == "" }) {
		return o, nil, errors.New("--peer needs a command")
	}
	return o, flags.Args(), nil
}

func usage(flags *pflag.FlagSet) {
	fmt.Print("Usage:\n" +
		"  go run ./bench [FLAGS]                 the headline figures, on chrX\n" +
		"  go run ./bench [FLAGS] SUITE...|all\n" +
		"  go run ./bench generate KIND SIZE      FASTA on standard output; SIZE is as 80M or 3.1G\n\nSuites:\n")
	for _, s := range suites {
		fmt.Printf("  %-15s %s\n", s.name, s.about)
	}
	fmt.Print("\nKinds:\n")
	for _, kind := range synth.Kinds() {
		fmt.Printf("  %-15s %s\n", kind.Name, kind.About)
	}
	fmt.Print("\nFlags:\n", flags.FlagUsages())
}
