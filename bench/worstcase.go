package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/reader"
)

// worstCase times queries that have as many candidates, and as many answers, as
// their repeats' length allows.
func (b *bench) worstCase() error {
	progress("the worst case")
	table := b.Table("repeats that tie over one position", "slowest query for one", "for all, each")
	for _, size := range []int64{400_000, max(400_000, b.data.Scaled(25_000_000))} {
		one, each, err := b.timeCandidates(size)
		if err != nil {
			return err
		}
		table.Row(report.Count(synth.CandidateLength(size)), report.Seconds(one), report.Seconds(each))
	}
	return nil
}

func (b *bench) timeCandidates(size int64) (slowest, perAnswer float64, err error) {
	s, err := b.indexSynthetic(synth.Candidates, size)
	if err != nil {
		return 0, 0, err
	}
	defer s.Close()
	rec, err := s.Record("target")
	if err != nil {
		return 0, 0, err
	}
	slowest, err = slowestOf(reader.Span{End: rec.Len()}, 50, func(x int64) error {
		_, err := rec.Longest(x, x+1)
		return err
	})
	if err != nil {
		return 0, 0, err
	}
	k := synth.CandidateLength(size)
	var hits []reader.Span
	all, err := slowestOf(reader.Span{Start: k, End: k + min(k, 200)}, 2, func(x int64) (err error) {
		if hits, err = rec.AllLongest(hits[:0], x, x+1); err == nil && int64(len(hits)) != k {
			err = fmt.Errorf("position %d has %d answers, but lies in %d equal repeats", x, len(hits), k)
		}
		return err
	})
	return slowest, all / float64(k), err
}

// slowestOf returns the time of the query at the slowest position. A position's
// time is its best in ten rounds, since a maximum would otherwise find only the
// system's interruptions.
func slowestOf(positions reader.Span, repeats int, query func(x int64) error) (float64, error) {
	best := slices.Repeat([]float64{math.Inf(1)}, int(positions.Len()))
	for range 10 {
		for i := range best {
			start := time.Now()
			for range repeats {
				if err := query(positions.Start + int64(i)); err != nil {
					return 0, err
				}
			}
			best[i] = min(best[i], time.Since(start).Seconds()/float64(repeats))
		}
	}
	return slices.Max(best), nil
}
