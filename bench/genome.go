package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/bench/internal/synth"
	"github.com/lrindex/lrindex/bench/internal/witness"
	"github.com/lrindex/lrindex/reader"
)

// checkGenome checks the index of a synthetic genome: that it verifies, that it
// has the planted repeats, and that sampled answers are right. The samples lie
// past the first skip bases.
func (b *bench) checkGenome(in dataset.Input, path string, skip int64) error {
	s, err := openSubject(in, path)
	if err != nil {
		return err
	}
	defer s.Close()
	progress("whether the genome's index is right")
	verify, err := measure.Command(b.lrindex, "verify", s.path, s.input.Path)()
	if err != nil {
		return err
	}
	planted, err := synth.Human.Write(io.Discard, s.bases, dataset.Seed)
	if err != nil {
		return err
	}
	planted = slices.DeleteFunc(planted, func(p synth.Planted) bool { return p.Length < s.Info().MinLength })
	for _, p := range planted {
		if err := findPlanted(s, p.Length, p.Copies[0], p.Copies[1]); err != nil {
			return err
		}
		if err := findPlanted(s, p.Length, p.Copies[1], p.Copies[0]); err != nil {
			return err
		}
	}
	answers, err := sampleAnswers(s, skip, 500)
	if err != nil {
		return err
	}
	info := s.Info()
	rules := witness.Rules{BothStrands: info.BothStrands, Mismatches: info.Mismatches, MinLength: info.MinLength}
	if err := witness.Check(s.input.Path, answers, rules); err != nil {
		return err
	}
	where := "random positions"
	if skip > 0 {
		where += " past " + report.Count(skip)
	}
	b.Paragraph(fmt.Sprintf("`verify` against the input took %s. All %d planted repeats were found, and the answers at %d %s were right.",
		report.Seconds(verify.Time.Seconds()), len(planted), len(answers), where))
	return nil
}

// findPlanted expects the planted repeat with its other copy. With mismatches,
// which reach past its ends and store no copy, it expects a longer one.
func findPlanted(s *subject, length int64, here, other synth.Place) error {
	rec, err := s.Record(here.Record)
	if err != nil {
		return err
	}
	want := reader.Span{Start: here.Start, End: here.Start + length}
	got, err := rec.Longest(want.Start, want.End)
	if err != nil {
		return err
	}
	if s.Info().Mismatches > 0 && got.Len() > length {
		return nil
	}
	if got != want {
		return fmt.Errorf("the repeat planted at %v of %s was answered with %v", want, here.Record, got)
	}
	copies, err := rec.Copies(got)
	if err != nil {
		return err
	}
	if o := copies.Other; copies.Count != 2 || o.Record.Name() != other.Record || o.Start != other.Start || o.Reverse {
		return fmt.Errorf("the repeat planted at %v and %v has the copies %v", here, other, copies)
	}
	return nil
}

// sampleAnswers asks count random point queries past the first skip bases.
func sampleAnswers(s *subject, skip int64, count int) ([]witness.Answer, error) {
	random, answers := dataset.Random(), make([]witness.Answer, count)
	for i := range answers {
		rec, position, err := place(s, skip+random.Int64N(s.bases-skip))
		if err != nil {
			return nil, err
		}
		if answers[i], err = answerAt(rec, position); err != nil {
			return nil, err
		}
	}
	return answers, nil
}

// place finds the base that has n others before it.
func place(s *subject, n int64) (*reader.Record, int64, error) {
	for i := 0; ; i++ {
		rec, err := s.RecordAt(i)
		if err != nil || n < rec.Len() {
			return rec, n, err
		}
		n -= rec.Len()
	}
}

func answerAt(rec *reader.Record, position int64) (a witness.Answer, err error) {
	a.Record, a.Interval = rec.Name(), reader.Span{Start: position, End: position + 1}
	for llr, err := range rec.LLRc(a.Interval) {
		if err != nil {
			return a, err
		}
		a.Covering = append(a.Covering, llr)
	}
	a.Longest, err = rec.Longest(position, position+1)
	return a, err
}
