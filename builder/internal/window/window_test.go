package window

import (
	"errors"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
)

// A recorder notes each genome's substrings of the lengths that a search could
// want, where they start before a window's carry.
type recorder struct {
	options Options
	symbols []byte
	genomes []map[string]bool // the last is still open
}

func (r *recorder) Put(at int64, symbols []byte) { copy(r.symbols[at:r.options.Size], symbols) }

func (r *recorder) Full(w *Window) error {
	for _, g := range w.Genomes {
		for _, s := range g.Segments {
			r.options.note(r.genomes[len(r.genomes)-1], string(r.symbols[s.Start:s.End]), w.Carry-s.Start)
		}
		if g.Ends {
			r.genomes = append(r.genomes, map[string]bool{})
		}
	}
	copy(r.symbols, r.symbols[w.Carry:w.Len])
	return nil
}

func (o Options) note(set map[string]bool, segment string, starts int64) {
	for start := range starts {
		for end := start + o.MinLength; end <= min(start+o.Longest, int64(len(segment))); end++ {
			set[segment[start:end]] = true
		}
	}
}

func TestWindowsHoldEveryMatch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		o := Options{MinLength: 1 + r.Int64N(4)}
		o.Longest = o.MinLength + r.Int64N(6)
		o.Size = o.Longest + 1 + r.Int64N(1+r.Int64N(400))
		store := &recorder{o, make([]byte, o.Size), []map[string]bool{{}}}
		cutter := NewCutter(store, o)
		var want []map[string]bool
		var err error
		for range r.IntN(12) {
			set := map[string]bool{}
			for range r.IntN(12) {
				cutter.Break()
				var segment strings.Builder
				for range r.IntN(4) {
					symbols := make([]byte, r.IntN(12))
					for i := range symbols {
						symbols[i] = byte(r.Uint32())
					}
					segment.Write(symbols)
					err = errors.Join(err, cutter.Write(symbols))
				}
				o.note(set, segment.String(), int64(segment.Len()))
			}
			want, err = append(want, set), errors.Join(err, cutter.EndGenome())
		}
		if err := errors.Join(err, cutter.Close()); err != nil || len(store.genomes) != len(want)+1 {
			t.Fatalf("%+v: %d of %d genomes ended, with error %v", o, len(store.genomes)-1, len(want), err)
		}
		for i := range want {
			if !maps.Equal(store.genomes[i], want[i]) {
				t.Fatalf("%+v: genome %d has %d substrings, and its windows %d", o, i, len(want[i]), len(store.genomes[i]))
			}
		}
	}
}
