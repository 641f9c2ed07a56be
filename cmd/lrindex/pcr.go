package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/assay"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/cli"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/row"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/search"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

var pcrCommand = cli.Command{
	Name:     "pcr",
	Synopsis: "INDEX [--forward SEQUENCE --reverse SEQUENCE] [-P FILE]",
	Summary:  "list what primer pairs amplify (in silico PCR)",
	About: `Lists every product of each pair, in the columns name, start, end, the pair, its
mismatches and the strand; then the left primer and its mismatches, and the
right one's. If any pair has a probe, a last column has the probe's mismatches.

Write each primer 5' to 3', as it is ordered. It may have IUPAC codes. A site
has no insertions or deletions, and melting temperatures play no part.`,
	Examples: []string{
		"lrindex pcr genome.lri --forward CCTACGGGNGGCWGCAG --reverse GACTACHVGGGTATC",
		"lrindex pcr genome.lri -P primers.csv --count",
		"lrindex pcr genome.lri -P panel.fa --multiplex --format fasta",
	},
	Needs: "an INDEX",
	Most:  1,
	Define: func(flags *cli.Flags) cli.Action {
		f := pcrFlags{options: reader.PCROptions{Mismatches: 2, Anchor: 3, MaxSize: reader.DefaultMaxSize}, format: "bed"}
		flags.Var(f.oligo("forward", reader.ForwardPrimer), "forward", "the forward primer of a pair")
		flags.Var(f.oligo("reverse", reader.ReversePrimer), "reverse", "its reverse primer")
		flags.Var(f.oligo("probe", reader.Probe), "probe", "its probe")
		flags.VarP(cli.Paths(&f.paths), "patterns", "P",
			"read pairs from FILE: one a row, or oligos named\nas x_F, x_R and x_P; - is standard input")
		f.sheets.Declare(flags)
		flags.BoolVar(&f.sheets.KeepGoing, "keep-going", false, "report each bad oligo, go on with the other\npairs, and exit 1")
		o := &f.options
		flags.VarP(cli.Count(&o.Mismatches, 0, reader.MaxMismatches), "mismatches", "e", "let each primer and probe differ in up to N\npositions (default 2)")
		flags.Var(cli.Count(&o.Anchor, 0, reader.MaxPatternLength), "anchor", "the last N bases of a primer, at its 3' end,\nmust match exactly (default 3)")
		flags.Var(cli.Count(&o.MinSize, 0, math.MaxInt64), "min-size", "leave out products of fewer than N bases")
		flags.Var(cli.Count(&o.MaxSize, 1, math.MaxInt64), "max-size", "leave out products of more than N bases\n(default 4,000)")
		flags.BoolVar(&o.Multiplex, "multiplex", false, "let any two primers make a product")
		flags.Var(cli.OneOf(&f.format, "bed", "fasta"), "format", "bed, or fasta for each product's letters, read\nfrom its forward primer (default bed)")
		f.Declare(flags, "write one row for each pair: its number of\nproducts, and of those with no mismatch")
		flags.Lookup("circular").Usage = "let a product cross its record's end"
		return func(args []string) error {
			if err := f.check(); err != nil {
				return err
			}
			format := map[productFormat]output.Format{"bed": output.BED, "fasta": output.FASTA}[f.format]
			return f.sheets.Verdict(f.Run(args[0], f.paths, format, f.pcr))
		}
	},
}

type pcrFlags struct {
	search.Flags
	options reader.PCROptions
	format  productFormat
	oligos  []assay.Oligo // of the command line
	paths   []string
	sheets  search.Sheets
}

// A productFormat is a value of pcr's --format.
type productFormat string

func (p productFormat) String() string { return string(p) }

// oligo is the value of the flag that gives the oligo of a role.
func (f *pcrFlags) oligo(name string, role reader.Role) pflag.Value {
	return cli.Value("SEQUENCE", func(text string) error {
		if f.has(role) {
			return errors.New("it is given twice; several pairs, or alternate primers, go in a file after -P")
		}
		letters := pattern.Clean(text, index.DNA)
		f.oligos = append(f.oligos, assay.Oligo{Name: name, Letters: letters, Role: role})
		return pattern.Check(letters, index.DNA)
	})
}

func (f *pcrFlags) has(role reader.Role) bool {
	return slices.ContainsFunc(f.oligos, func(o assay.Oligo) bool { return o.Role == role })
}

func (f *pcrFlags) check() error {
	switch o := f.options; {
	case f.oligos == nil && f.paths == nil:
		return message.Usagef("pcr needs --forward and --reverse, or a file of pairs after -P")
	case f.oligos != nil && !(f.has(reader.ForwardPrimer) && f.has(reader.ReversePrimer)):
		return message.Usagef("a pair needs both --forward and --reverse")
	case o.MinSize > o.MaxSize:
		return message.Usagef("--min-size is above --max-size, which is %s", units.Commas(o.MaxSize))
	case f.Count && f.format == "fasta":
		return message.Usagef("--count lists no products, so it cannot take --format fasta")
	}
	return nil
}

// readPanel returns the pair of the command line, and then those of the files. The
// line on what was read from the last file goes on to say how all were paired.
func (f *pcrFlags) readPanel() (*assay.Panel, error) {
	panel := new(assay.Panel)
	if f.oligos != nil {
		panel.Add("pair", f.oligos...)
	}
	if f.paths == nil {
		return panel, nil
	}
	o := f.PatternOptions(&f.sheets, index.DNA)
	tell, told := o.Tell, []string(nil)
	o.Tell = func(line string) { told = append(told, line) }
	sheets := make([]assay.Sheet, len(f.paths))
	for i, path := range f.paths {
		err := source.WithFile(path, func(file io.Reader, name string) (err error) {
			sheets[i], err = assay.ReadSheet(file, name, o)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	paired, err := panel.AddSheets(sheets, assay.Options{Columns: o.Columns, Multiplex: f.options.Multiplex, Skip: o.Skip, Warn: o.Warn})
	for i, line := range told {
		if i == len(told)-1 && err == nil {
			line += "; " + paired
		}
		if tell != nil {
			tell(line)
		}
	}
	return panel, err
}

func (f *pcrFlags) pcr(ix source.Index, out *output.Output) error {
	if alphabet := ix.Info().Alphabet; alphabet != index.DNA {
		return fmt.Errorf("pcr needs DNA, and %s is of %v", ix.Name, alphabet)
	}
	panel, err := f.readPanel()
	if err != nil {
		return err
	}
	o, diagnosis := f.options, assay.NewDiagnosis(panel, f.options)
	o.Circular, o.Threads, o.OnSite = f.Circular, f.Threads, diagnosis.Site
	format, columns := row.BED, []string(nil)
	if f.Count {
		format, columns = row.TSV, []string{"pair", "products", "perfect"}
	}
	err = row.Write(out, format, columns, func(w *row.Writer) error {
		var stop func()
		o.Progress, stop = f.Progress(w)
		defer stop()
		products := newProductWriter(w, panel, diagnosis)
		if f.Count {
			return products.writeCounts(ix, o)
		}
		write := products.writeBED
		if f.format == "fasta" {
			write = products.writeFASTA
		}
		return products.writeEach(ix, o, write)
	})
	if err == nil {
		for _, warning := range diagnosis.Warnings() {
			message.Warn(warning)
		}
	}
	return err
}

// A productWriter writes products or their counts, and tells a diagnosis of them.
type productWriter struct {
	*row.Writer
	panel     *assay.Panel
	diagnosis *assay.Diagnosis
	hasProbe  bool

	oligos, pairs []row.Encoded // their names
	record        *reader.Record
	recordName    row.Encoded
	pairName      row.Encoded // of the product at hand
	line          []byte
}

func newProductWriter(w *row.Writer, panel *assay.Panel, d *assay.Diagnosis) *productWriter {
	pw := &productWriter{Writer: w, panel: panel, diagnosis: d, hasProbe: panel.HasProbe()}
	for _, name := range panel.OligoNames {
		pw.oligos = append(pw.oligos, w.Encode(name))
	}
	for _, name := range panel.PairNames {
		pw.pairs = append(pw.pairs, w.Encode(name))
	}
	return pw
}

// setPairs takes the pairs of the two primers of the next row. A product of two pairs
// has one name, whichever way round it lies.
func (w *productWriter) setPairs(a, b int) {
	if w.pairName = append(w.pairName[:0], w.pairs[min(a, b)]...); a != b {
		w.pairName = append(append(w.pairName, '+'), w.pairs[max(a, b)]...)
	}
}

func (w *productWriter) writeCounts(ix source.Index, o reader.PCROptions) error {
	counts, err := ix.CountProducts(context.Background(), w.panel.Oligos, o)
	if err != nil {
		return err
	}
	for _, c := range counts {
		if w.setPairs(c.Pairs[0], c.Pairs[1]); c.Products > 0 {
			w.diagnosis.Product(c.Pairs[0], c.Pairs[1])
		}
		w.Encoded(w.pairName)
		w.Int(c.Products)
		w.Int(c.Perfect)
		if err := w.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

func (w *productWriter) writeEach(ix source.Index, o reader.PCROptions, write func(reader.Product) error) error {
	for p, err := range ix.PCR(context.Background(), w.panel.Oligos, o) {
		if err != nil {
			return err
		}
		if p.Record != w.record {
			w.record, w.recordName = p.Record, w.Encode(p.Record.Name())
		}
		a, b := w.panel.Oligos[p.Left.Query].Pair, w.panel.Oligos[p.Right.Query].Pair
		w.setPairs(a, b)
		w.diagnosis.Product(a, b)
		if err := write(p); err != nil {
			return err
		}
	}
	return nil
}

func (w *productWriter) strand(p reader.Product) string {
	switch [2]reader.Role{w.panel.Oligos[p.Left.Query].Role, w.panel.Oligos[p.Right.Query].Role} {
	case [2]reader.Role{reader.ForwardPrimer, reader.ReversePrimer}:
		return "+"
	case [2]reader.Role{reader.ReversePrimer, reader.ForwardPrimer}:
		return "-"
	}
	return "."
}

func (w *productWriter) writeBED(p reader.Product) error {
	w.Encoded(w.recordName)
	w.Span(p.Start, p.End)
	w.Encoded(w.pairName)
	w.Int(int64(p.Left.Mismatches + p.Right.Mismatches))
	w.Encoded(row.Encoded(w.strand(p)))
	for _, primer := range [...]reader.Site{p.Left, p.Right} {
		w.Encoded(w.oligos[primer.Query])
		w.Int(int64(primer.Mismatches))
	}
	if p.ProbeMismatches >= 0 {
		w.Int(int64(p.ProbeMismatches))
	} else if w.hasProbe {
		w.None(1)
	}
	return w.EndRow()
}

// writeFASTA writes a record as one row of one field, so that it is written whole or
// not at all. Its name is the product's region, from 1.
func (w *productWriter) writeFASTA(p reader.Product) (err error) {
	w.line = fmt.Appendf(w.line[:0], ">%s:%d-%d pair=%s strand=%s size=%d mismatches=%d",
		w.recordName, p.Start+1, p.End, w.pairName, w.strand(p), p.Len(), p.Left.Mismatches+p.Right.Mismatches)
	if p.ProbeMismatches >= 0 {
		w.line = fmt.Appendf(w.line, " probe=%d", p.ProbeMismatches)
	} else if w.hasProbe {
		w.line = append(w.line, " probe=."...)
	}
	if w.line, err = p.Sequence(append(w.line, '\n')); err != nil {
		return err
	}
	w.Encoded(w.line)
	return w.EndRow()
}
