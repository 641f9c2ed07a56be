package locate

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// A hookedSource calls a function before each read of the packed text.
type hookedSource struct {
	Source
	before func(offset int64) error
}

func (s hookedSource) ReadPacked(dst []byte, offset int64) error {
	if err := s.before(offset); err != nil {
		return err
	}
	return s.Source.ReadPacked(dst, offset)
}

// searchForA returns a search of a run of A, in chunks of some length, that finds
// each of some patterns at every position.
func searchForA(t *testing.T, length, chunk int64, patterns int, before func(offset int64) error) *Search {
	text := newSample(DNA, "ACGT", strings.Repeat("A", int(length))+"\n")
	text.Source = hookedSource{text, before}
	s := (&trial{sample: text, patterns: slices.Repeat([]string{"R"}, patterns)}).batch(t).Prepare(0, false)
	s.chunk = chunk
	return s
}

func noProgress(_, _ int64) {}

// The caller may close the index, or reuse its memory, as soon as the loop ends.
func TestNoWorkerOutlivesTheLoop(t *testing.T) {
	for name, leave := range map[string]func(cancel func()) (goOn bool){
		"break":  func(func()) bool { return false },
		"cancel": func(cancel func()) bool { cancel(); return true },
		"panic":  func(func()) bool { panic("in the loop") },
	} {
		synctest.Test(t, func(t *testing.T) {
			var reading atomic.Int32
			s := searchForA(t, 4000, 400, 1, func(offset int64) error {
				reading.Add(1)
				defer reading.Add(-1)
				time.Sleep(time.Duration(1+offset) * time.Second) // so that later chunks are still being read
				return nil
			})
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			defer func() {
				if recovered := recover(); (recovered != nil) != (name == "panic") || reading.Load() > 0 {
					t.Errorf("%s: %d reads are under way, and the panic is %v", name, reading.Load(), recovered)
				}
				time.Sleep(time.Hour) // for any that were left
			}()
			for range s.Sites(ctx, 3, noProgress) {
				if !leave(cancel) {
					break
				}
			}
		})
	}
}

func TestAFailedReadEndsTheSitesInOrder(t *testing.T) {
	lost := errors.New("lost")
	s := searchForA(t, 4000, 400, 1, func(offset int64) error {
		if offset == 1200/4 {
			return lost
		}
		return nil
	})
	var sites int64
	var errs []error
	for site, err := range s.Sites(t.Context(), 2, noProgress) {
		if err != nil {
			errs = append(errs, err)
		} else if sites++; site.Start != sites-1 {
			t.Fatalf("site %d is %v", sites, site)
		}
	}
	if sites != 1200 || !slices.Equal(errs, []error{lost}) {
		t.Errorf("%d sites, and the errors %v", sites, errs)
	}
}

func TestCancellingIsReported(t *testing.T) {
	for _, patterns := range []int{0, 1} {
		ctx, cancel := context.WithCancel(t.Context())
		if patterns == 0 {
			cancel()
		}
		var last error
		for _, last = range searchForA(t, 4000, 400, patterns, func(int64) error { cancel(); return nil }).Sites(ctx, 2, noProgress) {
		}
		if cancel(); last != context.Canceled {
			t.Errorf("with %d patterns, the last error is %v", patterns, last)
		}
	}
}

// A loop that stalls holds up the workers, so sites do not pile up.
func TestWorkersKeepOnlyALittleAhead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var reads atomic.Int32
		for range searchForA(t, 10_000, 100, 1, func(int64) error { reads.Add(1); return nil }).Sites(t.Context(), 2, noProgress) {
			synctest.Wait()
			break
		}
		if n := reads.Load(); n < 2 || n > 2*(deliveriesAhead+2) {
			t.Errorf("%d of 100 chunks were read", n)
		}
	})
}

func TestDenseSitesComeInBoundedLots(t *testing.T) {
	const length, patterns = 1500, 40
	s, total := searchForA(t, length, length+1, patterns, func(int64) error { return nil }), 0
	for sites, err := range s.deliveries(t.Context(), 1, noProgress) {
		if total += len(sites); err != nil || len(sites) > deliverySize+s.room {
			t.Fatalf("%d sites at once, and the error %v", len(sites), err)
		}
	}
	if total != length*patterns {
		t.Errorf("%d sites in all", total)
	}
}

func TestProgressFollowsTheSites(t *testing.T) {
	var sites int64
	var got [][3]int64
	s := searchForA(t, 999, 400, 1, func(int64) error { return nil })
	for range s.Sites(t.Context(), 2, func(done, total int64) { got = append(got, [3]int64{sites, done, total}) }) {
		sites++
	}
	if want := [][3]int64{{400, 400, 1000}, {800, 800, 1000}, {999, 1000, 1000}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPlan(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 14))
	plan := func(count int, pattern func() string) *Search {
		b := NewBatch(Text{Length: 1 << 26, Alphabet: DNA, Letters: []byte("ACGT"), Bits: 2})
		for range count {
			if err := b.AddPattern(pattern(), true); err != nil {
				t.Fatal(err)
			}
		}
		return b.Prepare(2, false)
	}
	seeds := func(s *Search) (n int) {
		for _, table := range s.tables {
			for _, shape := range table.tables {
				n += len(shape.seeds)
			}
		}
		return n
	}
	eachKernel(t, func(t *testing.T) {
		if s := plan(1, func() string { return randomBases(r, 20) }); kernels >= tier.AVX2 && len(s.tables) > 0 {
			t.Error("one pattern gets a table")
		}
		for name, pattern := range map[string]func() string{
			"plain":     func() string { return randomBases(r, 20) },
			"guides":    func() string { return randomBases(r, 20) + "NGG" },
			"with N×40": func() string { return randomBases(r, 5) + strings.Repeat("N", 40) + randomBases(r, 24) },
		} {
			if s := plan(500, pattern); len(s.scan.probes) > 0 || seeds(s) > 200*len(s.probes) {
				t.Errorf("%s: of %d probes, %d are scanned, and the rest have %d seeds", name, len(s.probes), len(s.scan.probes), seeds(s))
			}
		}
	})
}

func TestPlanUsesFixedPositions(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 14))
	source := func(pam5, pam string, anchor int32) coreSource {
		b := NewBatch(Text{Length: 1 << 26, Alphabet: DNA, Letters: []byte("ACGT"), Bits: 2})
		b.SetAnchor(anchor)
		err := b.SetPAMs(pam5, pam)
		for range 500 {
			err = errors.Join(err, b.AddPattern(randomBases(r, 20), true))
		}
		if err != nil {
			t.Fatal(err)
		}
		return b.Prepare(4, false).tables[0].coreSource
	}
	eachKernel(t, func(t *testing.T) {
		if source("", "NGG", 0).gate == nil || source("TTTV", "N", 0).gate == nil {
			t.Error("a PAM makes no gate")
		}
		if !source("", "", 12).fixedEnd || source("", "", 3).fixedEnd {
			t.Error("an anchor should be the seed if it is long, and only then")
		}
	})
}
