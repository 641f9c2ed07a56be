package main

import (
	"context"
	"fmt"
	"iter"
	"os"
	"time"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/progress"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var locateCommand = command{
	name:     "locate",
	synopsis: "INDEX [REGION...] [-R FILE] [-p SEQUENCE]... [-P FILE]",
	summary:  "every site of some sequences or regions, with mismatches, as BED6",
	about: `Lists every site of each pattern, and of each region's sequence, in the columns
name, start, end, the query, its mismatches and the strand. Rows are in order of
record and start. One scan of the sequence serves all the queries.

` + aboutRegions,
	examples: []string{
		"lrindex locate genome.lri X:1,000-1,020",
		"lrindex locate genome.lri -p GTGYCAGCMGCCGCGGTAA -e 1 --sequence",
		"lrindex locate genome.lri -P primers.csv -e 2 --count",
	},
	first: "INDEX",
	define: func(flags *pflag.FlagSet) action {
		const mostThreads = 4096
		f := locateFlags{mismatches: -1}
		f.source.declare(flags)
		flags.VarP(countFlag{&f.mismatches, 0, reader.MaxMismatches}, "mismatches", "e",
			"let a site differ in up to N positions\n(default: the index's own, 0 if it is exact)")
		flags.Var(oneOf(&f.strands, strandChoice(reader.BothStrands), strandChoice(reader.ForwardStrand)), "strand",
			"both or forward (default: both for a pattern of\nDNA, and the index's strands for a region)")
		flags.BoolVar(&f.circular, "circular", false, "let a site cross its record's end")
		flags.BoolVar(&f.count, "count", false, "write one row for each query: its number of\nsites, in all and by their mismatches")
		flags.BoolVar(&f.sequence, "sequence", false, "add the site's letters, on the query's strand")
		outputFlag(flags, &f.path, "write to FILE")
		flags.VarP(countFlag{&f.threads, 0, mostThreads}, "threads", "t", "use N threads (default: the CPUs allowed)")
		flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
		return func(args []string) error { return f.source.regions.verdict(f.run(args)) }
	},
}

type locateFlags struct {
	source              querySource
	path                string
	mismatches, threads int64 // mismatches is -1 for the index's own
	strands             strandChoice

	circular, count, sequence, quiet bool
}

// A strandChoice is a value of --strand.
type strandChoice reader.Strands

func (s strandChoice) String() string {
	return map[reader.Strands]string{reader.BothStrands: "both", reader.ForwardStrand: "forward"}[reader.Strands(s)]
}

func (f *locateFlags) run(args []string) error {
	f.source.regions.args = args[1:]
	if err := f.source.check(); err != nil {
		return err
	}
	switch {
	case f.count && f.sequence:
		return usagef("--count lists no sites, so it cannot take --sequence")
	case f.count:
		warnIfMisnamed(f.path, tsvFile)
	default:
		warnIfMisnamed(f.path, bedFile)
	}
	return fromIndex(args[0], f.path, f.source.paths(), func(ix *reader.Index, out *output.Output) error {
		if err := refuseLean(args[0], ix, "sequence to search"); err != nil {
			return err
		}
		o, err := f.options(ix.Info())
		if err != nil {
			return err
		}
		l, err := f.source.read(ix)
		if err != nil {
			return err
		}
		return f.search(ix, l, o, out)
	})
}

func (f *locateFlags) options(info reader.Info) (reader.LocateOptions, error) {
	o := reader.LocateOptions{Mismatches: int(f.mismatches), Strands: reader.Strands(f.strands), Circular: f.circular, Threads: int(f.threads)}
	if o.Mismatches < 0 {
		o.Mismatches = info.Mismatches
	}
	switch isDNA := info.Alphabet == index.DNA; {
	case o.Strands == reader.BothStrands && !isDNA:
		return o, usagef("--strand both needs DNA, and this index is of %v", info.Alphabet)
	case o.Strands == reader.DefaultStrands && isDNA && !info.BothStrands && !f.source.regions.empty():
		warn("this index is of the forward strand only, so a region's sites on the reverse strand are left out; " +
			"for both strands, add --strand both")
	}
	return o, nil
}

func (f *locateFlags) search(ix *reader.Index, l *queryList, o reader.LocateOptions, out *output.Output) error {
	format, columns := row.BED, []string(nil)
	if f.count {
		format, columns = row.TSV, []string{"query", "sites"}
		for n := range o.Mismatches + 1 {
			columns = append(columns, fmt.Sprint("sites_", n))
		}
	}
	found := make([]bool, len(l.queries))
	err := writeRows(out, format, columns, func(w *row.Writer) error {
		display := progress.After(time.Second/2, f.newDisplay)
		defer display.Close()
		o.Progress = func(done, total int64) {
			w.Flush() // so that rare sites stream too; a failure shows at the next row
			if done == total {
				display.Close() // before any counts are written
			} else if !f.quiet {
				display.Update("searching", done, total)
			}
		}
		sites := ix.Locate(context.Background(), l.queries, o)
		if f.count {
			return writeCounts(w, l, sites, found, o.Mismatches)
		}
		return writeSites(w, l, sites, found, f.sequence)
	})
	if err == nil {
		warnOfBreaks(l, found)
	}
	return l.explain(err)
}

// newDisplay draws no bar where rows may be coming to the same terminal.
func (f *locateFlags) newDisplay() *progress.Display {
	if !f.count && (f.path == "" || f.path == "-") && !isRegularFile(os.Stdout) {
		return progress.NewLog(os.Stderr, prefix)
	}
	return newDisplay()
}

func isRegularFile(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode().IsRegular()
}

// writeSites writes a row for each site, and notes the queries that have one.
func writeSites(w *row.Writer, l *queryList, sites iter.Seq2[reader.Site, error], found []bool, withLetters bool) error {
	names, forward, reverse := make([]row.Encoded, len(l.queries)), w.Encode("+"), w.Encode("-")
	var rec *reader.Record
	var recordName row.Encoded
	var letters []byte
	for site, err := range sites {
		if err == nil && withLetters {
			letters, err = site.Sequence(letters[:0])
		}
		if err != nil {
			return err
		}
		if site.Record != rec {
			rec, recordName = site.Record, w.Encode(site.Record.Name())
		}
		if !found[site.Query] {
			found[site.Query], names[site.Query] = true, w.Encode(l.origins[site.Query].name)
		}
		w.Encoded(recordName)
		w.Span(site.Start, site.End)
		w.Encoded(names[site.Query])
		w.Int(int64(site.Mismatches))
		if site.Reverse {
			w.Encoded(reverse)
		} else {
			w.Encoded(forward)
		}
		if withLetters {
			w.Text(letters)
		}
		if err := w.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

// writeCounts writes a row for each query, and notes those that have a site.
func writeCounts(w *row.Writer, l *queryList, sites iter.Seq2[reader.Site, error], found []bool, mismatches int) error {
	columns := 1 + mismatches + 1 // all sites, and then those with each number
	counts := make([]int64, len(l.queries)*columns)
	for site, err := range sites {
		if err != nil {
			return err
		}
		counts[site.Query*columns]++
		counts[site.Query*columns+1+site.Mismatches]++
	}
	for i, from := range l.origins {
		found[i] = counts[i*columns] > 0
		w.Encoded(w.Encode(from.name))
		for _, n := range counts[i*columns:][:columns] {
			w.Int(n)
		}
		if err := w.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

// warnOfBreaks explains the regions that were not found: any other is its own site.
func warnOfBreaks(l *queryList, found []bool) {
	var count int64
	var first string
	for i, q := range l.queries {
		if q.Record != nil && !found[i] {
			if count++; count == 1 {
				first = l.origins[i].name
			}
		}
	}
	switch {
	case count == 1 && len(l.queries) == 1:
		warn("the region holds a break, such as an N, so it matches nothing, not even itself")
	case count > 0:
		warn(fmt.Sprintf("a region that holds a break, such as an N, matches nothing, not even itself: %s, from %q on",
			units.Plural(count, "region"), first))
	}
}
