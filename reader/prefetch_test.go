package reader_test

import (
	"bytes"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lrindex/lrindex/reader"
)

// Each read takes a second of a fake clock.
func TestBatchesOverlapTheirReads(t *testing.T) {
	file := spreadFile(t, 0, 400_000)
	loaded, err := reader.Load(file)
	insist(t, err)
	defer loaded.Close()
	var spans []reader.Span
	var regions []reader.Region
	for i := range int64(300) {
		x := i * 70_919 % 260_000
		spans, regions = append(spans, reader.Span{Start: x, End: x + 1}), append(regions, reader.Region{Record: 1, Start: x, End: x + 1})
	}
	want := make([]reader.Span, len(spans))
	insist(t, loaded.LongestBatch(want, regions))
	for _, byRecord := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			var reads atomic.Int64
			ix := openSource(t, readerFunc(func(p []byte, offset int64) (int, error) {
				reads.Add(1)
				time.Sleep(time.Second)
				return bytes.NewReader(file).ReadAt(p, offset)
			}), len(file), 0)
			rec, err := ix.RecordAt(1)
			insist(t, err)
			reads.Store(0)
			hits, start := slices.Clone(spans), time.Now()
			if byRecord {
				insist(t, rec.LongestBatch(hits, hits))
			} else {
				insist(t, ix.LongestBatch(hits, regions))
			}
			if trips := int64(time.Since(start).Seconds()); !slices.Equal(hits, want) || 3*trips > reads.Load() {
				t.Errorf("%d reads took as long as %d, or the answers are wrong", reads.Load(), trips)
			}
			bad := append(slices.Clone(spans), reader.Span{Start: 5, End: 5})
			if err := rec.LongestBatch(bad, bad); !errors.Is(err, reader.ErrOutOfRange) || err.Error()[:9] != "span 300:" {
				t.Errorf("an empty span gives %v", err)
			}
		})
	}
}

func TestPrefetchIsBoundedAndStopsAtAFailure(t *testing.T) {
	file := smallSpecimen(t).file
	synctest.Test(t, func(t *testing.T) {
		const failing = 300
		ix, errDown := openSource(t, bytes.NewReader(file), len(file), 0), errors.New("the network is down")
		var running, calls atomic.Int64
		used := 0
		err := ix.Prefetch(1000, func(i int) error {
			calls.Add(1)
			if running.Add(1) > 32 {
				t.Error("too many queries at a time")
			}
			defer running.Add(-1)
			if time.Sleep(time.Second); i >= failing {
				return errDown
			}
			return nil
		}, func(from, to int) error {
			if from != used || calls.Load() < int64(to) {
				t.Errorf("queries %d to %d came after %d were used and %d fetched", from, to, used, calls.Load())
			}
			used = to
			return nil
		})
		if err != errDown || used != failing || calls.Load() > failing+2*32 {
			t.Errorf("%v, with %d used and %d fetched", err, used, calls.Load())
		}
	})
}

func TestPanicInPrefetchReachesTheCaller(t *testing.T) {
	file := smallSpecimen(t).file
	ix := openSource(t, bytes.NewReader(file), len(file), 0)
	defer func() {
		if r := recover(); r != "mine" {
			t.Errorf("recovered %v", r)
		}
	}()
	_ = ix.Prefetch(100, func(int) error { panic("mine") }, func(_, _ int) error { return nil })
}
