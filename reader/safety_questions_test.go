package reader_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A transcript is all that a query gave before it ended or failed, as numbers.
type transcript []int64

func (t *transcript) add(values ...int64) { *t = append(*t, values...) }

func (t *transcript) text(s string) {
	for _, c := range []byte(s) {
		t.add(int64(c))
	}
}

func (t *transcript) span(s reader.Span) { t.add(s.Start, s.End) }
func (t *transcript) run(r reader.Run)   { t.add(r.Start, r.End, r.Answer.Start, r.Answer.End) }
func (t *transcript) step(s reader.Step) { t.add(s.Start, s.End, int64(math.Float64bits(s.Value))) }

func (t *transcript) spans(spans []reader.Span) {
	for _, s := range spans {
		t.span(s)
	}
}

func (t *transcript) record(r *reader.Record) {
	t.add(int64(r.Number()), r.Len())
	t.text(r.Name())
}

func (t *transcript) occurrence(o reader.Occurrence) {
	if o.Record != nil {
		t.record(o.Record)
	}
	t.span(o.Span)
	if o.Reverse {
		t.add(-1)
	}
}

func (t *transcript) copies(c reader.Copies) {
	t.add(c.Count)
	t.occurrence(c.Other)
}

// noting returns a function that passes a query's result to note, unless it
// comes with an error.
func noting[T any](note func(T)) func(T, error) error {
	return func(result T, err error) error {
		if err == nil {
			note(result)
		}
		return err
	}
}

var errEndless = errors.New("the iterator does not end")

func noteEach[T any](results iter.Seq2[T, error], note func(T)) error {
	count := 0
	for result, err := range results {
		if err != nil {
			return err
		}
		if count++; count > 1<<20 {
			return errEndless
		}
		note(result)
	}
	return nil
}

// A question is one query, with what the intact index says to it.
type question struct {
	name string
	ask  func(*reader.Index, *transcript) error
	want transcript
}

type questionnaire []question

// questionsFor returns queries of every kind for an intact index: those on
// whole records, and those on an interval at every stride-th position. After
// the first ten records, it takes every stride-th.
func questionsFor(t testing.TB, file []byte, stride int64) questionnaire {
	ix, err := reader.Load(file)
	insist(t, err)
	var all questionnaire
	all.addIndex(ix.Info())
	for rec, err := range ix.Records() {
		insist(t, err)
		if rec.Number() >= 10 && int64(rec.Number())%stride != 0 {
			continue
		}
		all.addRecord(rec, stride)
		for x := int64(0); x < rec.Len(); x += stride {
			interval := reader.Span{Start: x, End: min(x+1+x%7, rec.Len())}
			repeat, err := rec.Longest(interval.Start, interval.End)
			insist(t, err)
			all.addInterval(rec.Number(), interval, repeat)
		}
	}
	var kept questionnaire
	for _, q := range all {
		if err := q.ask(ix, &q.want); err == nil {
			kept = append(kept, q)
		} else if ix.Info().HasCopies() || !errors.Is(err, reader.ErrLeftOut) {
			t.Fatalf("%s: %v", q.name, err)
		}
	}
	return kept
}

func (qs *questionnaire) add(name string, ask func(*reader.Index, *transcript) error) {
	*qs = append(*qs, question{name: name, ask: ask})
}

type recordQuery = func(*reader.Record, *transcript) error

// about returns a function that adds questions on one record.
func (qs *questionnaire) about(number int, where string) func(string, recordQuery) {
	return func(name string, ask recordQuery) {
		qs.add(fmt.Sprintf("%s of record %d%s", name, number, where), func(ix *reader.Index, t *transcript) error {
			rec, err := ix.RecordAt(number)
			if err != nil {
				return err
			}
			return ask(rec, t)
		})
	}
}

func (qs *questionnaire) addIndex(info reader.Info) {
	qs.add("Info", func(ix *reader.Index, t *transcript) error {
		t.text(fmt.Sprint(ix.Info().Summary))
		return nil
	})
	qs.add("Records", func(ix *reader.Index, t *transcript) error { return noteEach(ix.Records(), t.record) })
	if info.IsComparison() { // Any other index lists none, and reads nothing to do so.
		qs.add("Backgrounds", func(ix *reader.Index, t *transcript) error {
			return noteEach(ix.Backgrounds(), func(b reader.Background) { t.text(fmt.Sprint(b)) })
		})
	}
	qs.add("Lookup of no record", func(ix *reader.Index, t *transcript) error {
		_, found, err := ix.Lookup([]byte("absent"))
		if found {
			t.add(1)
		}
		return err
	})
}

func (qs *questionnaire) addRecord(rec *reader.Record, stride int64) {
	qs.add("Record "+rec.Name(), func(ix *reader.Index, t *transcript) error { return noting(t.record)(ix.Record(rec.Name())) })
	add := qs.about(rec.Number(), "")
	add("Digest", func(r *reader.Record, t *transcript) error {
		return noting(func(d uint64) { t.add(int64(d)) })(r.Digest())
	})
	if rec.Len() > 0 {
		addScans(add)
		qs.addBatches(rec, stride)
	}
}

func addScans(add func(string, recordQuery)) {
	all := func(r *reader.Record) reader.Span { return reader.Span{End: r.Len()} }
	add("LLRc", func(r *reader.Record, t *transcript) error { return noteEach(r.LLRc(all(r)), t.span) })
	add("Segments", func(r *reader.Record, t *transcript) error { return noteEach(r.Segments(all(r)), t.span) })
	add("Sweep", func(r *reader.Record, t *transcript) error { return noteEach(r.Sweep(all(r), 1), t.run) })
	add("SweepAll", func(r *reader.Record, t *transcript) error { return noteEach(r.SweepAll(all(r), 5), t.run) })
	add("Sequence", func(r *reader.Record, t *transcript) error {
		return noting(func(s []byte) { t.text(string(s)) })(r.Sequence(nil, 0, r.Len()))
	})
	add("Locate", func(r *reader.Record, t *transcript) error {
		return noteEach(r.Locate(context.Background(), r.Len()/4, min(r.Len()/4+12, r.Len())), t.occurrence)
	})
	for _, kind := range []reader.TrackKind{index.TrackLongest, index.TrackMinUnique, index.TrackMappability, index.TrackMappable, index.TrackUniqueKmer} {
		add("Track "+kind.String(), func(r *reader.Record, t *transcript) error { return noteEach(r.Track(kind, 20, all(r)), t.step) })
	}
	for _, o := range []reader.TrackOptions{
		{Kind: reader.TrackMappability, K: 40}, // A K this long reads the copies.
		{Kind: reader.TrackMinUnique, Zeros: true},
		{Kind: reader.TrackLongest, Window: 7},
		{Kind: reader.TrackUniqueKmer, K: 20, Window: 7},
	} {
		add(fmt.Sprintf("Track %+v", o), func(r *reader.Record, t *transcript) error { return noteEach(r.TrackWith(o, all(r)), t.step) })
	}
}

func (qs *questionnaire) addBatches(rec *reader.Record, stride int64) {
	var spans []reader.Span
	var regions []reader.Region
	for x := rec.Len() - 1; x >= 0; x -= stride {
		spans = append(spans, reader.Span{Start: x, End: x + 1})
		regions = append(regions, reader.Region{Record: rec.Number(), Start: x, End: x + 1})
	}
	qs.about(rec.Number(), "")("LongestBatch", func(r *reader.Record, t *transcript) error {
		hits := make([]reader.Span, len(spans))
		return noting(t.spans)(hits, r.LongestBatch(hits, spans))
	})
	qs.add("Index.LongestBatch in "+rec.Name(), func(ix *reader.Index, t *transcript) error {
		hits := make([]reader.Span, len(regions))
		return noting(t.spans)(hits, ix.LongestBatch(hits, regions))
	})
}

func (qs *questionnaire) addInterval(number int, s, repeat reader.Span) {
	add := qs.about(number, fmt.Sprint(" at ", s))
	add("Longest", func(r *reader.Record, t *transcript) error { return noting(t.span)(r.Longest(s.Start, s.End)) })
	add("AllLongest", func(r *reader.Record, t *transcript) error { return noting(t.spans)(r.AllLongest(nil, s.Start, s.End)) })
	add("ShortestUnique", func(r *reader.Record, t *transcript) error { return noting(t.span)(r.ShortestUnique(s.Start, s.End)) })
	add("AllShortestUnique", func(r *reader.Record, t *transcript) error {
		return noting(t.spans)(r.AllShortestUnique(nil, s.Start, s.End))
	})
	add("L", func(r *reader.Record, t *transcript) error { return noting(func(i int64) { t.add(i) })(r.L(s.Start)) })
	add("R and UsefulAt", func(r *reader.Record, t *transcript) error {
		i, err := r.R(s.Start)
		if err != nil || i < 0 {
			return err
		}
		t.add(i)
		return noting(t.span)(r.UsefulAt(i))
	})
	if repeat != (reader.Span{}) {
		add("Copies", func(r *reader.Record, t *transcript) error { return noting(t.copies)(r.Copies(repeat)) })
	}
}

// put asks every question, and counts those that end in the allowed error.
// Any other error fails the test, as does a wrong result, even one that an
// iterator yields before its error.
func (qs questionnaire) put(ix *reader.Index, allowed error) (refused int, err error) {
	var got transcript
	for _, q := range qs {
		got = got[:0]
		switch err := q.ask(ix, &got); {
		case err == nil && slices.Equal(got, q.want):
		case err != nil && !errors.Is(err, allowed):
			return refused, fmt.Errorf("%s: %w; want %v", q.name, err, allowed)
		case err != nil && slices.Equal(got, q.want[:min(len(got), len(q.want))]):
			refused++
		default:
			return refused, fmt.Errorf("%s answers wrongly, with error %v", q.name, err)
		}
	}
	return refused, nil
}

// insist ends the test on an error.
func insist(t testing.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}
