package mismatch

import (
	"context"
	"iter"
	"sync"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/radix"
	"github.com/lrindex/lrindex/builder/internal/spans"
	"github.com/lrindex/lrindex/builder/internal/tier"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// A frontier keeps the candidates that lie inside no other. A genome has about
// as many candidates as positions, but only a few in a hundred last, so each
// zone of the text collects some and then merges them with those it has kept.
type frontier struct {
	budget  *mem.Budget
	sizes   sizes
	zones   []zone
	pending *mem.Array[uint64]
}

// A candidate, in a word, is its start, counted from its zone's, above its length.
const (
	offsetBits = 24
	lengthBits = 64 - offsetBits
	lengthMask = 1<<lengthBits - 1
)

// A zone is a stretch of the text, with the candidates that start in it.
type zone struct {
	sync.Mutex
	pending []uint64 // candidates, in no order

	// kept is the candidates that lie inside no other of this zone, as package
	// spans lists them.
	kept []byte
}

func newFrontier(budget *mem.Budget, positions int64, z sizes) (*frontier, error) {
	pending, err := mem.Make[uint64](budget, z.pendingWords(positions))
	if err != nil {
		return nil, err
	}
	f := &frontier{budget: budget, sizes: z, zones: make([]zone, z.zones(positions)), pending: pending}
	each := z.pending + outboxSize
	for i := range f.zones {
		f.zones[i].pending = pending.Data[i*each : i*each : (i+1)*each]
	}
	return f, nil
}

func (f *frontier) free() {
	f.pending.Free()
	for i := range f.zones {
		f.budget.Release(keptCharge * int64(cap(f.zones[i].kept)))
	}
	f.zones = nil
}

// keptCharge is what the budget is charged for each byte kept. The rest is for
// the garbage that growing leaves.
const keptCharge = 2

// spans yields what a zone keeps, counted from its start.
func (r *zone) spans() iter.Seq[index.Span] { return spans.All(r.kept) }

// growth returns how much more memory the frontier and the set's list may come to
// take, if so large a share of the work has found what is kept now.
func (f *frontier) growth(share float64) int64 {
	const keptBytes, listedBytes = 4 * keptCharge, 26 // for each LLR
	var kept, long float64
	for i := range f.zones {
		for s := range f.zones[i].spans() {
			kept, long = kept+1, long+float64(one(s.Len() >= index.MinLongLength))
		}
	}
	// No position starts two.
	times := min(1/share, float64(int64(len(f.zones))<<f.sizes.zoneBits)/max(kept, 1))
	return int64(times * (kept*keptBytes + long*listedBytes))
}

// moveTo gives the set the useful LLRs.
func (f *frontier) moveTo(ctx context.Context, out *useful.Set, threads int) error {
	mergers := make([]merger, threads)
	err := parallel.For(ctx, threads, int64(len(f.zones)), 1, func(thread int, i, _ int64) error {
		return mergers[thread].merge(&f.zones[i], f)
	})
	if err != nil {
		return err
	}
	f.pending.Free()
	marker := out.NewOrderedMarker()
	defer marker.Flush()
	var reached int64
	var long []index.Repeat
	for i := range f.zones {
		base := int64(i) << f.sizes.zoneBits
		for s := range f.zones[i].spans() {
			if base+s.End <= reached {
				continue
			}
			reached = base + s.End
			if marker.Add(base+s.Start, reached); s.Len() >= out.MinListed {
				long = append(long, index.NewRepeat(base+s.Start, s.Len(), 0, 0))
			}
		}
		if err := out.List(long); err != nil {
			return err
		}
		if long = long[:0]; ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// A merger is one thread's scratch for merging a zone.
type merger struct {
	radix  radix.Sorter
	sorted []uint64

	kept       []byte
	last, held index.Span // held is not yet in kept: a longer one may start there
}

// merge empties the zone's pending candidates into those it keeps. After an
// error, it has lost none.
func (m *merger) merge(r *zone, f *frontier) error {
	// The sorts of AVX-512 want distinct words.
	m.radix.Kernels = min(f.sizes.kernels, tier.AVX2)
	m.sorted = append(m.sorted[:0], r.pending...)
	m.radix.Sort(m.sorted, r.pending, lengthBits, lengthBits+f.sizes.zoneBits)

	m.kept, m.last, m.held = m.kept[:0], index.Span{}, index.Span{}
	rest := m.sorted
	for s := range r.spans() {
		rest = m.addBefore(rest, s.Start)
		m.add(s)
	}
	m.addBefore(rest, 1<<offsetBits)
	m.writeHeld()

	if more := len(m.kept) - cap(r.kept); more > 0 {
		more += len(m.kept) / 4
		if err := f.budget.Reserve(keptCharge * int64(more)); err != nil {
			return err
		}
		r.kept = make([]byte, 0, cap(r.kept)+more)
	}
	r.kept, r.pending = append(r.kept[:0], m.kept...), r.pending[:0]
	return nil
}

// addBefore adds the sorted candidates that start before limit, and returns the rest.
func (m *merger) addBefore(sorted []uint64, limit int64) []uint64 {
	for i, c := range sorted {
		start := int64(c >> lengthBits)
		if start >= limit {
			return sorted[i:]
		}
		m.add(index.Span{Start: start, End: start + int64(c&lengthMask)})
	}
	return nil
}

func (m *merger) add(s index.Span) {
	if s.End > m.held.End {
		m.hold(s)
	}
}

func (m *merger) hold(s index.Span) {
	if s.Start > m.held.Start {
		m.writeHeld()
	}
	m.held = s
}

func (m *merger) writeHeld() {
	if m.held.End > 0 {
		m.kept, m.last = spans.Append(m.kept, m.last, m.held), m.held
	}
}
