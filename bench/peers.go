package main

import (
	"fmt"
	"os/exec"
	"strings"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/pipeline"
	"github.com/lrindex/lrindex/bench/internal/report"
)

// A peer is a program that does some or all of a build's work.
type peer struct {
	name, computes string
	job            measure.Job
}

func (b *bench) peersSuite() error {
	if err := needTools("genometools vmatch", "gt", "mkvtree"); err != nil {
		return err
	}
	chrX, err := b.indexReal(dataset.ChrX)
	if err != nil {
		return err
	}
	defer chrX.Close()
	peers := b.listPeers(chrX.input)
	var jobs []measure.Job
	for _, p := range peers {
		jobs = append(jobs, p.job)
	}
	progress("the peers on", chrX.input.Name)
	series, err := measure.Plan{Rounds: b.plan.Rounds, Patience: b.plan.Patience / 2}.Compare(jobs...)
	if err != nil {
		return err
	}
	table := b.Table("on "+chrX.input.Name, "time", "against lrindex", "runs", "peak B/base", "computes")
	for i, s := range series {
		table.Row(peers[i].name, report.Seconds(s.Seconds()), report.Times(s.Seconds()/series[0].Seconds()),
			fmt.Sprint(len(s)), report.Number(chrX.perBase(known(s.Peak()))), peers[i].computes)
	}
	return nil
}

func (b *bench) listPeers(in dataset.Input) []peer {
	command := func(line string) measure.Job {
		argv, paths := strings.Fields(line), strings.NewReplacer("{in}", in.Path, "{out}", b.path("peer"))
		for i := range argv {
			argv[i] = paths.Replace(argv[i])
		}
		return measure.Command(argv...)
	}
	const suffixArrays = "suffix array, LCP and sequence, in files; no LLRc, L, R or RMQ"
	peers := []peer{
		{"lrindex build", "LLRc, L, R, RMQ, copies and sequence, in a synced file; no suffix array", b.buildJob(in, b.path("peer.lri"))},
		{"the pipeline", "suffix array, Rank, LCP, LLRc, L, R and RMQ, in memory; no copies, no file", b.pipelineJob(in)},
		{"the pipeline, huge pages", "the same, with glibc's malloc asking for huge pages as lrindex does",
			pipeline.Job("env", "GLIBC_TUNABLES=glibc.malloc.hugetlb=1", b.pipeline, in.Alphabet.String(), in.Path)},
		{"gt suffixerator", suffixArrays, command("gt suffixerator -db {in} -dna -suf -lcp -indexname {out}")},
		{"mkvtree", suffixArrays, command("mkvtree -db {in} -dna -pl -suf -lcp -tis -indexname {out}")},
	}
	for _, line := range b.peers {
		peers = append(peers, peer{line, "given by --peer", command(line)})
	}
	return peers
}

// needTools returns an error that names the packages, if a program is missing.
func needTools(packages string, programs ...string) error {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%s is missing; run:\napt-get install %s", program, packages)
		}
	}
	return nil
}
