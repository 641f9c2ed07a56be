package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/lrindex/lrindex/bench/internal/dataset"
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
	folder string // the URL of the server, or of a relay to it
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
	p := published{b, chrX, server, server.URL, b.Table("on "+chrX.input.Name+", by URL", "requests", "fetched")}
	if err := p.queries(); err != nil {
		return err
	}
	if err := p.scans(); err != nil {
		return err
	}
	return p.scattered()
}

// roundTrip is the delay of a server on another continent.
const roundTrip = 50 * time.Millisecond

// scattered gives 300 random regions to each command that takes many. They are as
// short as primers, since longer ones need fewer blocks.
func (p published) scattered() error {
	progress("scattered regions from far away")
	var bed, vcf []byte
	var places []string
	rec := p.index.record
	for _, s := range workload.Random(300, 20, rec.Len()) {
		base, err := rec.Sequence(nil, s.Start, s.Start+1)
		if err != nil {
			return err
		}
		bed = fmt.Appendf(bed, "%s\t%d\t%d\n", rec.Name(), s.Start, s.End)
		vcf = fmt.Appendf(vcf, "%s\t%d\t.\t%s\t.\t.\t.\t.\n", rec.Name(), s.Start+1, base)
		places = append(places, fmt.Sprint(rec.Name(), ":", s.Start+1, "-", s.End))
	}
	bedPath, vcfPath := filepath.Join(p.scratch, "scattered.bed"), filepath.Join(p.scratch, "scattered.vcf")
	err := errors.Join(os.WriteFile(bedPath, bed, 0o666), os.WriteFile(vcfPath, append([]byte("##fileformat=VCFv4.2\n"), vcf...), 0o666))
	if err != nil {
		return err
	}
	relay, err := p.server.Relay(nginx.Distance{Delay: roundTrip})
	if err != nil {
		return err
	}
	defer relay.Close()
	p.folder = relay.URL
	table := p.Table(fmt.Sprintf("%d scattered regions, %s added to each request", len(places), report.Seconds(roundTrip.Seconds())),
		"requests", "time")
	for _, c := range []struct {
		what string
		args []string
	}{
		{"`query -R` of a BED file", []string{"query", "-R", bedPath}},
		{"`query -R` of a VCF file", []string{"query", "-R", vcfPath}},
		{"`query` of arguments", append([]string{"query"}, places...)},
		{"`query --all --copies --sequence`", []string{"query", "-R", bedPath, "--all", "--copies", "--sequence"}},
		{"`unique --sequence`", []string{"unique", "-R", bedPath, "--sequence"}},
		{"`repeats --copies --sequence`", []string{"repeats", "-R", bedPath, "--copies", "--sequence"}},
		{"`track --kind mappability`", []string{"track", "-R", bedPath, "--kind", "mappability", "-k", "50"}},
		{"`locate`", []string{"locate", "-R", bedPath}},
	} {
		t, took, err := p.timedTraffic(c.args[0], c.args[1:]...)
		if err != nil {
			return err
		}
		trips := took.Seconds() / roundTrip.Seconds()
		table.Row(c.what, report.Count(t.Requests), report.Seconds(took.Seconds()))
		p.AtMost("scattered regions, "+c.what+": round trips", trips, 75, report.Number)
	}
	return p.rateLimited(bedPath)
}

// rateLimited has Zenodo's limit for guests, with a second for its minute.
func (p published) rateLimited(bedPath string) error {
	relay, err := p.server.Relay(nginx.Distance{Limit: 60, Window: time.Second})
	if err != nil {
		return err
	}
	defer relay.Close()
	p.folder = relay.URL
	_, took, err := p.timedTraffic("query", "-R", bedPath)
	if err != nil {
		return err
	}
	if relay.Refused() == 0 && p.data.Scale == 1 { // A trial's index takes few requests.
		return errors.New("the query never met the rate limit")
	}
	p.Paragraph(fmt.Sprintf("Under a limit of 60 requests a second, `query` "+
		"was refused %d times, and gave every row in %s.", relay.Refused(), report.Seconds(took.Seconds())))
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
	p.AtMost("one query, at worst: requests", float64(most.Requests), 12, report.Number)
	p.row(fmt.Sprint("`query` of one place, the worst of ", len(places)), most)
	return nil
}

// scans are the commands that read whole sections.
func (p published) scans() error {
	middle := p.index.record.Len() * 2 / 3
	track, trackErr := p.traffic("track", "--kind", "longest")
	locate, err := p.traffic("locate", fmt.Sprint(p.index.record.Name(), ":", middle, "-", middle+9))
	p.row("a whole `track --kind longest`", track)
	p.row("`locate` of 10 bases", locate)
	return errors.Join(trackErr, err)
}

func (p published) row(what string, t nginx.Traffic) {
	p.table.Row(what, report.Count(t.Requests), report.Bytes(float64(t.Bytes)))
}

// argv returns a command line on the URL, and the same on the file.
func (p published) argv(command string, args []string) (byURL, byPath []string) {
	url := p.folder + "/" + filepath.Base(p.index.path)
	return append([]string{p.lrindex, command, url}, args...), append([]string{p.lrindex, command, p.index.path}, args...)
}

// traffic runs a command on the URL, and fails unless it prints what it does on
// the file.
func (p published) traffic(command string, args ...string) (nginx.Traffic, error) {
	t, _, err := p.timedTraffic(command, args...)
	return t, err
}

// timedTraffic also returns how long the command took on the URL.
func (p published) timedTraffic(command string, args ...string) (t nginx.Traffic, took time.Duration, err error) {
	byURL, byPath := p.argv(command, args)
	want, err := hashOutput(byPath)
	if err != nil {
		return t, 0, err
	}
	if _, err := p.server.Traffic(); err != nil {
		return t, 0, err
	}
	start := time.Now()
	got, err := hashOutput(byURL)
	if took = time.Since(start); err != nil {
		return t, 0, err
	}
	if got != want {
		return t, 0, fmt.Errorf("%q prints something else than for the file", byURL)
	}
	t, err = p.server.Traffic()
	return t, took, err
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
