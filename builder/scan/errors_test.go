package scan_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/scan"
	"github.com/lrindex/lrindex/reader"
)

func scanSample(t *testing.T, method scan.Method, o builder.Options) (*scan.Index, error) {
	o.Stdin = strings.NewReader("title\n>a\nGATTACAGATTACA\n") // The title earns a warning.
	return scan.New(t.Context(), []string{"-"}, method, o)
}

func TestErrorsAreThoseOfReader(t *testing.T) {
	ix, err := scanSample(t, scan.Walk, builder.Options{})
	if err != nil {
		t.Fatal(err)
	}
	rec, _ := ix.Record("a")
	if _, err := ix.Record("b"); !errors.Is(err, reader.ErrUnknownRecord) {
		t.Error(err)
	}
	if _, err := rec.Longest(0, 15); !errors.Is(err, reader.ErrOutOfRange) {
		t.Error(err)
	}
	ix.Close()
	if _, err := rec.Longest(0, 1); !errors.Is(err, reader.ErrClosed) {
		t.Error(err)
	}
}

func TestMismatchesAreRefused(t *testing.T) {
	for _, o := range []builder.Options{{Mismatches: 1}, {MinLength: 30}} {
		if _, err := scanSample(t, scan.RMQ, o); !errors.Is(err, builder.ErrOptions) {
			t.Errorf("%+v: %v", o, err)
		}
	}
}

func TestACallbackThatEndsItsGoroutineFailsTheScan(t *testing.T) {
	for method := scan.Walk; method <= scan.RMQ; method++ {
		for fatal := 1; ; fatal++ {
			calls := 0
			call := func() {
				if calls++; calls == fatal {
					runtime.Goexit()
				}
			}
			ix, err := scanSample(t, method, builder.Options{Progress: func(builder.Progress) { call() }, Warn: func(string) { call() }})
			if calls < fatal && err == nil {
				ix.Close()
				break
			}
			if ix != nil || err == nil || calls < fatal {
				t.Fatalf("%v, at call %d of %d: %v, %v", method, fatal, calls, ix, err)
			}
		}
	}
}
