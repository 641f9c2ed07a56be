package locate

import (
	"encoding/binary"
	"math"
)

// A gate finds the places where the text has the PAM of one strand's probes. Only
// one in sixteen has NGG, so a seed table behind the gate looks up few words, and
// can afford many shapes with long seeds.
type gate struct {
	scan    scan // for the PAM alone
	pam     probe
	reverse bool // it serves the probes of the reverse strand
	leads   bool // the PAM starts those probes, and does not end them
}

// longestGate keeps a gate's scan within the bitmaps of a window.
const longestGate = 64

// newGates returns a gate for each strand, with the rarer of two PAMs, or none if
// neither is of use.
func newGates(t *Text, pam5, pam probe) []*gate {
	forward := &gate{pam: pam}
	if pam5.chance(t) < pam.chance(t) {
		forward.pam, forward.leads = pam5, true
	}
	if forward.pam.chance(t) == 1 || forward.pam.length > longestGate {
		return nil
	}
	gates := []*gate{forward, {pam: forward.pam.otherStrand(), reverse: true, leads: !forward.leads}}
	for _, g := range gates {
		g.scan.add(t, 0, &g.pam)
	}
	return gates
}

// chance returns the share of the places of a random text that match p.
func (p *probe) chance(t *Text) float64 {
	forms := 1.0
	for _, d := range p.degenerate {
		forms *= float64(d.set.size(len(t.Letters))) / float64(len(t.Letters))
	}
	return forms * math.Pow(float64(len(t.Letters)), float64(int64(len(p.degenerate))-p.length))
}

// room returns the number of positions of p beside the gate's PAM.
func (g *gate) room(p *probe) int64 { return p.length - g.pam.length }

// coreStart returns where in p a core of some length starts, beside the PAM.
func (g *gate) coreStart(p *probe, core int64) int64 {
	if g.leads {
		return g.pam.length
	}
	return g.room(p) - core
}

type gateBuffers struct {
	pams startWindow
	scan scanBuffers

	// The words that passed are copied side by side into a text of their own, in
	// which they are looked up at every 64th bit, as any other text would be.
	text [longestCore + 8*lookupsAtOnce + 32]byte
}

// filterGated is filter for a table behind a gate.
func (t *seedTable) filterGated(w *startWindow, b *seedBuffers) {
	toPAM, g := t.core(), &b.gate // from a core's start
	if t.gate.leads {
		toPAM = -t.gate.pam.length
	}
	g.pams = startWindow{w.ctx, w.text, w.from + t.nearest + toPAM, w.to + t.furthest + toPAM, g.pams.candidates[:0], math.MaxInt}
	t.gate.scan.filter(&g.pams, &g.scan)
	first, words := g.pams.from-toPAM, g.text[longestCore*t.codeBits/8:]
	for passed := g.pams.candidates; len(passed) > 0; {
		n := min(len(passed), lookupsAtOnce)
		for i, c := range passed[:n] {
			b.places[i] = uint16(c >> 32)
			binary.BigEndian.PutUint64(words[8*i:], w.text.word(first+int64(c>>32)))
		}
		if !t.lookUp(w, b, g.text[:], n, first) {
			return
		}
		passed = passed[n:]
	}
}
