package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/search"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var locateCommand = cli.Command{
	Name:     "locate",
	Synopsis: "INDEX [REGION...] [-R FILE] [-p SEQUENCE]... [-P FILE]",
	Summary:  "find every site of primers, probes, guides or regions",
	About: `Lists every site of each pattern, and of each region's sequence, in the columns
name, start, end, the query, its mismatches and the strand. Rows are in order of
record and start. One scan of the sequence serves all the queries.

` + source.AboutRegions,
	Examples: []string{
		"lrindex locate genome.lri X:1,000-1,020",
		"lrindex locate genome.lri -p GTGYCAGCMGCCGCGGTAA -e 1 --sequence",
		"lrindex locate genome.lri -P primers.csv -e 2 --count",
		"lrindex locate genome.lri -P guides.csv --pam NGG -e 4",
	},
	Needs: "an INDEX",
	Define: func(flags *cli.Flags) cli.Action {
		f := locateFlags{mismatches: -1}
		f.request.Declare(flags)
		flags.VarP(cli.Count(&f.mismatches, 0, reader.MaxMismatches), "mismatches", "e",
			"let a site differ in up to N positions\n(default: the index's own, 0 if it is exact)")
		flags.Var(cli.OneOf(&f.strands, strandChoice(reader.BothStrands), strandChoice(reader.ForwardStrand)), "strand",
			"both or forward (default: both for a pattern of\nDNA, and the index's strands for a region)")
		flags.Var(pamValue(&f.pam), "pam", "a site must be followed by PAM, such as NGG,\nwith no mismatch; its row includes the PAM")
		flags.Var(pamValue(&f.pam5), "pam5", "the same before the site, such as TTTV")
		flags.Var(cli.Count(&f.anchor, 0, reader.MaxPatternLength), "anchor", "allow no mismatch in a query's last N bases,\nat its 3' end")
		flags.BoolVar(&f.sequence, "sequence", false, "add the site's sequence, on the query's strand")
		f.Declare(flags, "write one row for each query: its number of\nsites, in total and by mismatches")
		return f.request.Regions.Action(func(path string) error {
			switch {
			case f.request.Empty():
				return message.Usagef("locate needs a REGION, or a sequence after -p, or a file after -R or -P")
			case f.Count && f.sequence:
				return message.Usagef("--count lists no sites, so it cannot take --sequence")
			}
			return f.request.Sheets.Verdict(f.Run(path, f.request.Paths(), output.BED, f.locate))
		})
	},
}

type locateFlags struct {
	search.Flags
	request    search.Request
	mismatches int // -1 for the index's own
	strands    strandChoice
	pam, pam5  string
	anchor     int
	sequence   bool
}

// pamValue is the value of --pam or --pam5. A second one is refused, since it
// would replace the first where the user means either.
func pamValue(pam *string) pflag.Value {
	return cli.Value("PAM", func(text string) error {
		if *pam != "" {
			return errors.New("give one PAM; IUPAC codes cover several, as NRG does NGG and NAG")
		}
		if *pam = strings.ToUpper(pattern.Clean(text, index.DNA)); *pam == "" {
			return errors.New("want IUPAC codes, such as NGG")
		}
		return pattern.Check(*pam, index.DNA)
	})
}

func (f *locateFlags) hasPAM() bool { return f.pam != "" || f.pam5 != "" }

// A strandChoice is a value of --strand.
type strandChoice reader.Strands

func (s strandChoice) String() string {
	return map[reader.Strands]string{reader.BothStrands: "both", reader.ForwardStrand: "forward"}[reader.Strands(s)]
}

func (f *locateFlags) options(info reader.Info) (reader.LocateOptions, error) {
	o := reader.LocateOptions{Mismatches: f.mismatches, Strands: reader.Strands(f.strands), Circular: f.Circular, Threads: f.Threads}
	o.PAM, o.PAM5 = f.pam, f.pam5
	if o.Mismatches < 0 {
		o.Mismatches = info.Mismatches
	}
	switch isDNA := info.Alphabet == index.DNA; {
	case o.Strands == reader.BothStrands && !isDNA:
		return o, message.Usagef("--strand both needs DNA, and this index is of %v", info.Alphabet)
	case f.hasPAM() && !isDNA:
		return o, message.Usagef("--pam and --pam5 need DNA, and this index is of %v", info.Alphabet)
	case o.Strands == reader.DefaultStrands && isDNA && !info.BothStrands && !f.request.Regions.Empty():
		message.Warn("this index is of the forward strand only, so a region's sites on the reverse strand are left out; " +
			"for both strands, add --strand both")
	}
	return o, nil
}

func (f *locateFlags) locate(ix source.Index, out *output.Output) error {
	o, err := f.options(ix.Info())
	if err != nil {
		return err
	}
	l, err := f.request.Read(ix, &f.Flags)
	if err != nil {
		return err
	}
	for i := range l.Queries {
		l.Queries[i].Anchor = f.anchor
	}
	warnOfWrittenPAM(l, "--pam", f.pam, strings.HasSuffix)
	warnOfWrittenPAM(l, "--pam5", f.pam5, strings.HasPrefix)
	format, columns := row.BED, []string(nil)
	if f.Count {
		format, columns = row.TSV, []string{"query", "sites"}
		for n := range o.Mismatches + 1 {
			columns = append(columns, fmt.Sprint("sites_", n))
		}
	}
	found := make([]bool, len(l.Queries))
	err = row.Write(out, format, columns, func(w *row.Writer) error {
		var stop func()
		o.Progress, stop = f.Progress(w)
		defer stop()
		sites := ix.Locate(context.Background(), l.Queries, o)
		if f.Count {
			return writeCounts(w, l, sites, found, o.Mismatches)
		}
		return writeSites(w, l, sites, found, f.sequence)
	})
	if err == nil && !f.hasPAM() { // A region without a PAM beside it is not its own site.
		l.WarnOfBreaks(found)
	}
	return l.Explain(err)
}

// warnOfWrittenPAM warns of the first pattern that has the PAM already, and so would
// need it twice. Only codes such as N show that: a guide may well end in GG.
func warnOfWrittenPAM(l *search.List, flag, pam string, has func(letters, pam string) bool) {
	if strings.Trim(pam, "ACGTU") == "" {
		return
	}
	for i, q := range l.Queries {
		if has(strings.ToUpper(q.Pattern), pam) {
			message.Warn(fmt.Sprintf("pattern %.80q has %s already, and %s adds it again; give guides without their PAM", l.Name(i), pam, flag))
			return
		}
	}
}

// writeSites writes a row for each site, and notes the queries that have one.
func writeSites(w *row.Writer, l *search.List, sites iter.Seq2[reader.Site, error], found []bool, withLetters bool) error {
	names := make([]row.Encoded, len(l.Queries))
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
			found[site.Query], names[site.Query] = true, w.Encode(l.Name(site.Query))
		}
		w.Encoded(recordName)
		w.Span(site.Start, site.End)
		w.Encoded(names[site.Query])
		w.Int(int64(site.Mismatches))
		w.Strand(site.Reverse)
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
func writeCounts(w *row.Writer, l *search.List, sites iter.Seq2[reader.Site, error], found []bool, mismatches int) error {
	columns := 1 + mismatches + 1 // all sites, and then those with each number
	counts := make([]int64, len(l.Queries)*columns)
	for site, err := range sites {
		if err != nil {
			return err
		}
		counts[site.Query*columns]++
		counts[site.Query*columns+1+site.Mismatches]++
	}
	for i := range l.Queries {
		found[i] = counts[i*columns] > 0
		w.Encoded(w.Encode(l.Name(i)))
		for _, n := range counts[i*columns:][:columns] {
			w.Int(n)
		}
		if err := w.EndRow(); err != nil {
			return err
		}
	}
	return nil
}
