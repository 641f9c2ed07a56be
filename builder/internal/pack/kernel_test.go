package pack

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// plainEncode is encode a bit at a time.
func plainEncode(src []byte, codes *[256]byte, bits uint) []byte {
	out := make([]byte, packedSize(len(src), bits))
	for i, c := range src {
		for b := range bits {
			at := uint(i)*bits + b
			out[at/8] |= codes[c] >> (bits - 1 - b) & 1 << (7 - at%8)
		}
	}
	return out
}

// plainJoin is joinLines a byte at a time.
func plainJoin(src []byte, s *set) (read int, joined []byte) {
	for ; read < len(src) && (src[read] == '\n' || s.has[src[read]] != 0); read++ {
		if src[read] != '\n' {
			joined = append(joined, src[read])
		}
	}
	return read, joined
}

func randomText(random *rand.Rand, n int, letters string) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = letters[random.IntN(len(letters))]
	}
	return text
}

func TestSpanKnowsEveryByte(t *testing.T) {
	for member := range 256 {
		s := new(set)
		s.add(byte(member))
		text := bytes.Repeat([]byte{byte(member)}, 80)
		for c := range 256 {
			at, want := (c+member)%len(text), len(text)
			if text[at] = byte(c); c != member {
				want = at
			}
			if got, portable := span(text, s), spanPortable(text, s); got != want || portable != want {
				t.Fatalf("%#x at %d among %#x: %d, and portably %d", c, at, member, got, portable)
			}
			text[at] = byte(member)
		}
	}
}

func TestJoinLines(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		src := randomText(random, random.IntN(300), "ACGTNacgtn-")
		for i, width := random.IntN(70), 1+random.IntN(70); i < len(src); i += width {
			src[i] = '\n'
		}
		if len(src) > 0 {
			src[random.IntN(len(src))] = byte(random.IntN(256))
		}
		wantRead, want := plainJoin(src, dnaLetters)
		for _, join := range []func(dst, src []byte, s *set) (int, int){joinLines, joinLinesPortable} {
			dst := make([]byte, len(src)+1)
			read, written := join(dst[:len(src)], src, dnaLetters)
			if read != wantRead || !bytes.Equal(dst[:written], want) || dst[len(src)] != 0 {
				t.Fatalf("%q: read %d and wrote %q; want %d and %q", src, read, dst[:written], wantRead, want)
			}
		}
	}
}

func TestEncodeInPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := range 150 {
		src := randomText(random, n, "ACGTUNRYKMSWBDHVX*-.acgtunrykmswbdhvx")
		got := bytes.Clone(src)
		encodeBases(got, got)
		if want := plainEncode(src, &baseCodes, 2); !bytes.HasPrefix(got, want) {
			t.Fatalf("%q: %x, want %x", src, got, want)
		}
		for bits := uint(1); bits <= 8; bits++ {
			var codes [256]byte
			for c := range codes {
				codes[c] = byte(random.IntN(1 << bits))
			}
			got, want := bytes.Clone(src), plainEncode(src, &codes, bits)
			if encode(got, got, &codes, bits); !bytes.HasPrefix(got, want) {
				t.Fatalf("%q at %d bits: %x, want %x", src, bits, got, want)
			}
		}
	}
}

func TestEncodeOnlyBases(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for n := range 150 { // The lengths between two vectors take the portable way on any CPU.
		src := randomText(random, n, "ACGTUacgtu")
		want := plainEncode(src, &baseCodes, 2)
		got := make([]byte, len(want))
		if encodeOnlyBases(got, src); !bytes.Equal(got, want) {
			t.Fatalf("%q: %x, want %x", src, got, want)
		}
	}
}
