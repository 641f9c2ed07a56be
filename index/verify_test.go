package index

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// damageOf returns the damage that f reports. Any other panic goes on.
func damageOf(f func()) (damage *Damage) {
	defer func() {
		if p := recover(); p != nil {
			if damage, _ = p.(*Damage); damage == nil {
				panic(p)
			}
		}
	}()
	f()
	return nil
}

func TestVerifyAcceptsWhatIsWritten(t *testing.T) {
	eachModel(t, 100, func(t *testing.T, r *rand.Rand, m model) {
		v := viewOf(encode(m.parts(r.IntN(2) == 0)))
		if damage := damageOf(func() { _ = v.Verify(t.Context()) }); damage != nil {
			t.Error(damage)
		}
	})
}

func TestVerifyStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := (model{length: 9}).view().Verify(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// scramble returns the sections with some bytes of one changed.
func scramble(r *rand.Rand, sections map[string][]byte, tag string, changes int) map[string][]byte {
	changed := maps.Clone(sections)
	data := slices.Clone(sections[tag])
	for range changes {
		data[r.IntN(len(data))] ^= byte(1+r.IntN(255))>>r.IntN(8) | 1<<r.IntN(8)
	}
	changed[tag] = data
	return changed
}

// Every byte of these sections follows from others, so no change can pass.
func TestVerifyFindsAnyChangeToDerivedSections(t *testing.T) {
	derived := []string{
		tagRecordStarts, tagNameHash, tagDigests, tagSegments, tagSegmentStarts, tagLines, tagRanks,
		tagLong, tagLongStarts, tagLongEnds, tagByLength, tagByGap, tagCopyStarts,
	}
	eachModel(t, 60, func(t *testing.T, r *rand.Rand, m model) {
		sections := encode(m.parts(false))
		for _, tag := range derived {
			changed := scramble(r, sections, tag, 1)
			if damageOf(func() { _ = viewOf(changed).Verify(t.Context()) }) == nil {
				t.Errorf("a change to %s passed", tag)
			}
		}
	})
}

// Nonsense may give wrong answers, but they lie in their record, and nothing
// hangs or fails in any way but Damage.
func TestNonsenseIsOnlyDamage(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		eachModel(t, 25, func(t *testing.T, r *rand.Rand, m model) {
			sections := encode(m.parts(false))
			for _, tag := range append(slices.Sorted(maps.Keys(sections)), tagLines, tagLines, tagLong, tagLong) {
				changed := scramble(r, sections, tag, 1<<r.IntN(9))
				var v *View
				if damageOf(func() { v = viewOf(changed) }) == nil {
					queryNonsense(t, r, v, m)
				}
			}
		})
	})
}

func queryNonsense(t *testing.T, r *rand.Rand, v *View, m model) {
	inside := func(answers ...Span) {
		for _, s := range answers {
			if s != (Span{}) && !m.record().holds(s) {
				t.Errorf("%v is outside %v", s, m.record())
			}
		}
	}
	spans := make([]Span, 20)
	for i := range spans {
		x := r.Int64N(m.length)
		s := Span{x, min(x+randomSize(r), m.length)}
		spans[i] = s
		damageOf(func() { inside(v.LongestIn(m.record(), s)) })
		damageOf(func() { v.AllLongest(nil, s) })
		damageOf(func() { v.ShortestUnique(s) })
		damageOf(func() {
			if all := v.AllShortestUnique(nil, s); int64(len(all)) > m.length {
				t.Errorf("%d answers in %d positions", len(all), m.length)
			}
		})
		if m.minLength == 0 {
			damageOf(func() { v.Copies(m.longest(s)) })
		}
		damageOf(func() { v.UsefulAt(v.L(x) + v.R(x)) })
		damageOf(func() { v.Sequence(make([]byte, s.Len()), x) })
		damageOf(func() { v.Lookup([]byte(v.Name(v.RecordOf(s)))) })
	}
	damageOf(func() { inside(spans[:v.LongestBatch(m.record(), spans, spans)]...) })
	damageOf(func() { inside(scanAll(v, m.record(), m.randomWithin(r))...) })
	damageOf(func() {
		for _, run := range sweepAll(v, m.record(), m.randomWithin(r), randomSize(r), r.IntN(2) == 0) {
			inside(run.Answer, Span{run.Start, run.End})
		}
	})
	damageOf(func() { _ = v.Verify(t.Context()) })
}

func TestMissingAndMissizedSections(t *testing.T) {
	sections := encode(model{length: 9}.parts(false))
	for tag := range sections {
		missing, short := maps.Clone(sections), maps.Clone(sections)
		delete(missing, tag)
		short[tag] = sections[tag][:len(sections[tag])/2]
		for _, changed := range []map[string][]byte{missing, short} {
			if damage := damageOf(func() { viewOf(changed) }); damage == nil || damage.Tag != tag {
				t.Errorf("%s: got %v", tag, damage)
			}
		}
	}
}
