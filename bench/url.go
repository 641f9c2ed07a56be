package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/nginx"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/workload"
	"github.com/lrindex/lrindex/reader"
)

// A published index is one that nginx serves.
type published struct {
	*bench
	index  *subject
	server *nginx.Server
	table  *report.Table
}

func (b *bench) urlSuite() error {
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	server, err := nginx.Start(b.scratch)
	if err != nil {
		return err
	}
	defer server.Stop()
	progress("commands by URL")
	p := published{b, chrX, server, b.Table("on "+chrX.input.Name+", from nginx on loopback", "requests", "fetched", "time", "from the file", "peak memory")}
	if err := p.queries(); err != nil {
		return err
	}
	if err := p.scans(); err != nil {
		return err
	}
	b.Paragraph(fmt.Sprintf("The index has %s. Requests and bytes, headers included, are from nginx's log. "+
		"Every output was the same as from the file.", report.Bytes(chrX.fileSize())))
	return nil
}

// queries asks about random places, and about the longest repeat, whose answer
// takes the most sections. Each place has a process of its own.
func (p published) queries() error {
	rec := p.index.record
	var longest reader.Span
	for llr, err := range rec.LLRc(reader.Span{End: rec.Len()}) {
		if err != nil {
			return err
		}
		if llr.Len() > longest.Len() {
			longest = llr
		}
	}
	region := func(s reader.Span) string { return fmt.Sprint(rec.Name(), ":", (s.Start+s.End)/2+1) }
	places := append(workload.Random(100, 1, rec.Len()), longest)
	var most nginx.Traffic
	for _, place := range places {
		t, err := p.traffic("query", region(place))
		if err != nil {
			return err
		}
		most = nginx.Traffic{Requests: max(most.Requests, t.Requests), Bytes: max(most.Bytes, t.Bytes)}
	}
	what := fmt.Sprintf("one query, the worst of %d: ", len(places))
	p.AtMost(what+"requests", float64(most.Requests), 12, report.Number)
	p.AtMost(what+"fetched", float64(most.Bytes), 512<<10, report.Bytes)

	if _, err := p.row("`query` of a random place", "query", region(places[0])); err != nil {
		return err
	}
	_, err := p.row("`query --copies --sequence` in the longest repeat", "query", region(longest), "--copies", "--sequence")
	return err
}

// trackSections are those that a track of longest repeats may read.
var trackSections = []string{"LLRC", "RANK", "LONG", "LNGR", "LNGL", "RMQL"}

func (p published) scans() error {
	track, err := p.row("`track --kind longest`", "track", "--kind", "longest")
	if err != nil {
		return err
	}
	var size int64
	for _, s := range p.index.Info().Sections {
		if slices.Contains(trackSections, s.Tag) {
			size += s.Size
		}
	}
	p.AtMost("a whole track: fetched against its sections' size", float64(track.Bytes)/float64(size), 1.1, report.Times)
	middle := p.index.record.Len() * 2 / 3
	if _, err := p.row("`locate` of 10 bases", "locate", fmt.Sprint(p.index.record.Name(), ":", middle, "-", middle+9)); err != nil {
		return err
	}
	_, err = p.row("`verify -q`", "verify", "-q")
	return err
}

// argv returns a command line on the URL, and the same on the file.
func (p published) argv(command string, args []string) (byURL, byPath []string) {
	url := p.server.URL + "/" + filepath.Base(p.index.path)
	return append([]string{p.lrindex, command, url}, args...), append([]string{p.lrindex, command, p.index.path}, args...)
}

// traffic runs a command on the URL, and fails unless it prints what it does on
// the file.
func (p published) traffic(command string, args ...string) (nginx.Traffic, error) {
	if _, err := p.server.Traffic(); err != nil {
		return nginx.Traffic{}, err
	}
	byURL, byPath := p.argv(command, args)
	got, err := hashOutput(byURL)
	if err != nil {
		return nginx.Traffic{}, err
	}
	want, err := hashOutput(byPath)
	if err != nil {
		return nginx.Traffic{}, err
	}
	if got != want {
		return nginx.Traffic{}, fmt.Errorf("%q prints something else than for the file", byURL)
	}
	return p.server.Traffic()
}

func hashOutput(argv []string) (uint64, error) {
	var complaints bytes.Buffer
	hash, cmd := xxhash.New(), exec.Command(argv[0], argv[1:]...)
	cmd.Stdout, cmd.Stderr = hash, &complaints
	if err := cmd.Run(); err != nil {
		return 0, fmt.Errorf("%q: %w: %s", argv, err, &complaints)
	}
	return hash.Sum64(), nil
}

// row adds a command's traffic and times to the table.
func (p published) row(what, command string, args ...string) (nginx.Traffic, error) {
	t, err := p.traffic(command, args...)
	if err != nil {
		return t, err
	}
	byURL, byPath := p.argv(command, args)
	series, err := p.plan.Compare(measure.Command(byURL...), measure.Command(byPath...))
	if err != nil {
		return t, err
	}
	p.table.Row(what, report.Count(t.Requests), report.Bytes(float64(t.Bytes)),
		report.Seconds(series[0].Seconds()), report.Seconds(series[1].Seconds()), report.Bytes(known(series[0].Peak())))
	return t, nil
}
