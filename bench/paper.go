package main

import (
	"context"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/lrindex/lrindex/bench/internal/baseline"
	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/paper"
	"github.com/lrindex/lrindex/bench/internal/workload"
	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/scan"
)

// paperTextSize is the size of the paper's texts.
const paperTextSize = 100 * mebibyte

// prefixPercents are the prefixes measured, as shares of the whole text.
var prefixPercents = []int64{10, 40, 70, 100}

var scanMethods = []scan.Method{scan.Walk, scan.DMQ, scan.RMQ}

func (b *bench) paperSuite() error {
	dna, err := b.paperText("DNA", dataset.Contigs)
	if err != nil {
		return err
	}
	protein, err := b.paperText("protein", dataset.Proteins)
	if err != nil {
		return err
	}
	b.charts = paper.Write(&b.Report, dna, protein)
	return nil
}

// paperText runs the experiments on prefixes of a source's letters.
func (b *bench) paperText(kind string, source dataset.Source) (paper.Text, error) {
	fasta, err := b.data.Real(source)
	if err != nil {
		return paper.Text{}, err
	}
	letters, err := b.data.Letters(fasta)
	if err != nil {
		return paper.Text{}, err
	}
	size, err := letters.Size()
	if err != nil {
		return paper.Text{}, err
	}
	text := paper.Text{Name: kind + " (" + letters.Name + ")"}
	for _, percent := range prefixPercents {
		in, err := b.data.Prefix(letters, min(size, b.data.Scaled(paperTextSize))*percent/100)
		if err != nil {
			return paper.Text{}, err
		}
		var scans []scan.Method // their queries need each construction a second time
		if percent == 100 {
			scans = scanMethods
		}
		prefix, err := b.paperPrefix(in, scans)
		if err != nil {
			return paper.Text{}, err
		}
		text.Prefixes = append(text.Prefixes, prefix)
	}
	return text, nil
}

// paperPrefix measures every method on one prefix, except the queries of the
// methods of package scan that are not in scans.
func (b *bench) paperPrefix(in dataset.Input, scans []scan.Method) (paper.Prefix, error) {
	r, err := b.race(in)
	if err != nil {
		return paper.Prefix{}, err
	}
	defer r.Close()
	p := paper.Prefix{Size: r.bases}
	for _, c := range []struct{ name, stage string }{{paper.Auxiliary, "LCP"}, {paper.Pipeline, "RMQ"}} {
		stage := r.result.Through(c.stage)
		p.Builds = append(p.Builds, paper.Build{Name: c.name, Seconds: stage.Seconds, Peak: known(stage.Peak)})
	}
	p.Builds = append(p.Builds, paperBuild(paper.Product, r.ours))
	for _, method := range scanMethods {
		series, err := b.briefPlan().Compare(measure.Command(b.lrindex, "scan", "--method", method.String(),
			"--alphabet", "bytes", "-t", strconv.Itoa(b.threads), in.Path, "1"))
		if err != nil {
			return paper.Prefix{}, err
		}
		p.Builds = append(p.Builds, paperBuild("scan "+method.String(), series[0]))
	}
	err = b.paperQueries(&p, r.subject, scans)
	return p, err
}

func paperBuild(name string, s measure.Series) paper.Build {
	return paper.Build{Name: name, Seconds: s.Seconds(), Peak: known(s.Peak())}
}

func (b *bench) paperQueries(p *paper.Prefix, s *subject, scans []scan.Method) error {
	progress("the queries")
	defer debug.FreeOSMemory()
	if err := s.Verify(context.Background()); err != nil { // which also brings in its pages
		return err
	}
	plain, llrc, err := b.plainArrays(s.record)
	if err != nil {
		return err
	}
	defer plain.Close()
	start := time.Now()
	leftmost := workload.Leftmost(baseline.NewLeftmost(llrc, int(p.Size)))
	p.Builds = append(p.Builds, paper.Build{Name: leftmost.Name + "'s table, from LLRc", Seconds: time.Since(start).Seconds()})
	methods := []workload.Method{
		workload.Sweep(s.record), workload.Calls("lrindex, a call each", s.record),
		workload.Plain(plain), leftmost, workload.Walk(baseline.NewWalk(llrc, int(p.Size))),
	}
	debug.FreeOSMemory() // the scans' memory lies outside the heap
	for _, method := range scans {
		ix, err := scan.New(context.Background(), []string{s.input.Path}, method, builder.Options{Alphabet: s.input.Alphabet, Threads: b.threads})
		if err != nil {
			return err
		}
		defer ix.Close()
		rec, err := ix.RecordAt(0)
		if err != nil {
			return err
		}
		methods = append(methods, workload.Calls("scan "+method.String(), rec))
	}
	return p.TimeQueries(methods, b.sample)
}
