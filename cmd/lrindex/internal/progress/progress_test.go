package progress

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

type lines chan string

func (l lines) Write(p []byte) (int, error) {
	l <- string(p)
	return len(p), nil
}

func TestLogIsOccasionalAndEstimates(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		log, start := make(lines), time.Now()
		d := NewLog(log)
		defer d.Close()
		var got []string
		next := func() {
			line := <-log
			got = append(got, time.Since(start).String()+" "+line)
		}

		d.Update("reading", 123, 0)
		next()
		d.Update("sorting", 0, 400)
		d.Update("sorting", 100, 400)
		next()
		d.Update("sorting", 0, 400) // it starts over
		d.Update("sorting", 320, 400)
		next()
		d.Update("writing", 0, 100)
		d.Update("writing", 9, 100) // too little to tell
		next()
		d.Update("writing", 100, 100)
		next()

		want := []string{
			"10s lrindex: reading for 10s\n",
			"30s lrindex: sorting 25%, about 1m0s left\n",
			"1m10s lrindex: sorting 80%, about 10s left\n",
			"2m30s lrindex: writing 9%\n",
			"3m50s lrindex: writing 100%\n",
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	})
}
