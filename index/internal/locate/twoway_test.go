package locate

import (
	"bytes"
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

func packCodes(symbols []byte, bits int64) codes {
	c := newCodes(int64(len(symbols)), bits)
	for bit := range int64(len(symbols)) * bits {
		c.data[bit/8] |= symbols[bit/bits] >> (bits - 1 - bit%bits) & 1 << (7 - bit%8)
	}
	return c
}

// checkPattern looks for part of text in all of it from position from on. Like a
// filter, it passes over some of the starts where the part is not.
func checkPattern(t *testing.T, text []byte, bits int64, part Span, from int64) {
	t.Helper()
	letters := text[part.Start:part.End]
	packed, to := packCodes(text, bits), int64(len(text)-len(letters)+1)
	p := newTwoWay(context.Background(), packCodes(letters, bits), int64(len(letters)))
	var state twoWayState
	var got, want []int64
	for x := from; x < to; x++ {
		if (text[x] == letters[0] || x%2 == 0) && p.occursAt(packed, x, &state) {
			got = append(got, x)
		}
		if bytes.HasPrefix(text[x:], letters) {
			want = append(want, x)
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("%v of %v in %d-bit codes is found at %v, want %v", part, text, bits, got, want)
	}
}

func TestEveryShortPattern(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	longest := 11
	if testing.Short() {
		longest = 8
	}
	for length := 1; length <= longest; length++ {
		for spelling := range 1 << length {
			var text []byte
			for i := range length {
				text = append(text, byte(spelling>>i&1))
			}
			for range 40 { // near misses
				text = append(append(text, text[:r.IntN(length+1)]...), text[r.IntN(length+1):length]...)
			}
			checkPattern(t, text, 8, Span{0, int64(length)}, 0)
		}
	}
}

// periodicSymbols returns a tandem run with a few mutations.
func periodicSymbols(r *rand.Rand, bits int64) []byte {
	text, period := make([]byte, 1+r.IntN(600)), 1+r.IntN(1+r.IntN(40))
	for i := range text {
		if text[i] = byte(r.IntN(1 << bits)); i >= period && r.IntN(100) > 0 {
			text[i] = text[i-period]
		}
	}
	return text
}

func TestPatternsOfEveryWidth(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	rounds := 2000
	if testing.Short() {
		rounds /= 10
	}
	for round := range rounds {
		bits := 1 + int64(round%8)
		text := periodicSymbols(r, bits)
		start := r.Int64N(int64(len(text)))
		part := Span{start, start + 1 + r.Int64N(int64(len(text))-start)>>r.IntN(6)}
		checkPattern(t, text, bits, part, r.Int64N(start+1))
	}
}

func TestGreatestSuffix(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for round := range 400 {
		bits := 1 + int64(round%8)
		text := periodicSymbols(r, bits)
		p := twoWay{codes: packCodes(text, bits), length: int64(len(text))}
		for _, order := range []uint64{ascending, descending} {
			ordered := bytes.Clone(text)
			for i := range ordered {
				ordered[i] ^= byte(order)
			}
			greatest, wantPeriod := ordered, int64(1)
			for i := range ordered {
				if bytes.Compare(ordered[i:], greatest) > 0 {
					greatest = ordered[i:]
				}
			}
			for !bytes.HasPrefix(greatest, greatest[wantPeriod:]) {
				wantPeriod++
			}
			if start, period := p.greatestSuffix(context.Background(), order); int(start) != len(text)-len(greatest) || period != wantPeriod {
				t.Fatalf("%v: start %d and period %d, want %d and %d", ordered, start, period, len(text)-len(greatest), wantPeriod)
			}
		}
	}
}
