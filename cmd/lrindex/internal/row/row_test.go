package row

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		TSV:   "#name\tstart\tend\tnote\n" + `a\t"b"` + "\t1\t5\t.\n",
		BED:   `a\t"b"` + "\t0\t5\t.\n",
		JSONL: `{"name":"a\t\"b\"","start":1,"end":5,"note":null}` + "\n",
	} {
		var out strings.Builder
		w := NewWriter(&out, format, "name", "start", "end", "note")
		w.Encoded(w.Encode("a\t\"b\""))
		w.Span(0, 5)
		w.None(1)
		if err := errors.Join(w.EndRow(), w.Close()); err != nil || out.String() != want {
			t.Errorf("%v: got %q, %v; want %q", format, &out, err, want)
		}
	}
}

func TestAppendIntMatchesStrconv(t *testing.T) {
	check := func(n uint64) {
		if got, want := string(appendInt([]byte("x"), n)), "x"+strconv.FormatUint(n, 10); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	for lane := range uint64(1e4) { // every value of each half of the word
		check(lane)
		check(lane*1e4 + 9999 - lane)
	}
	for n := uint64(1); n < 1e19; n *= 10 {
		check(n - 1)
		check(n)
	}
	check(math.MaxUint64)
}

func TestFloatMatchesStrconv(t *testing.T) {
	var got, want strings.Builder
	w := NewWriter(&got, BED)
	for i := range 20_000 { // more fractions than the cache holds, each twice
		x := float64(i%10_000) / 700
		w.Float(x)
		w.EndRow()
		want.WriteString(strconv.FormatFloat(x, 'f', -1, 64) + "\n")
	}
	if err := w.Close(); err != nil || got.String() != want.String() {
		t.Errorf("the numbers differ, %v", err)
	}
}

// awkwardText draws bytes mixed with whole and broken characters.
func awkwardText(t *rapid.T) []byte {
	piece := rapid.OneOf(
		rapid.SliceOfN(rapid.Byte(), 1, 1),
		rapid.Map(rapid.SampledFrom([]string{"é", "世", "😀", "\u0085", "\u2028", "\ufffd", "\xf0\x9f", `\`, `"`}),
			func(s string) []byte { return []byte(s) }),
	)
	return bytes.Join(rapid.SliceOf(piece).Draw(t, "pieces"), nil)
}

func TestTSVTextIsPrintableAndExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := string(awkwardText(t))
		field := Escape(text)
		if !utf8.ValidString(field) || strings.ContainsFunc(field, unicode.IsControl) {
			t.Fatalf("%q is not printable", field)
		}
		back, err := strconv.Unquote(`"` + strings.ReplaceAll(field, `"`, `\"`) + `"`)
		if err != nil || back != text {
			t.Fatalf("%q reads back as %q, %v", text, back, err)
		}
	})
}

func TestAnyByteAmongCapitals(t *testing.T) {
	const length = 17
	for b := range 256 {
		odd := string([]byte{byte(b)})
		for at := range length {
			before, after := strings.Repeat("A", at), strings.Repeat("Z", length-at-1)
			if got, want := Escape(before+odd+after), before+Escape(odd)+after; got != want {
				t.Fatalf("got %q, want %q", got, want)
			}
		}
	}
}

func TestJSONTextDecodes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := string(awkwardText(t))
		field := NewWriter(nil, JSONL).Encode(text)
		var back string
		err := json.Unmarshal(field, &back)
		if want := string([]rune(text)); err != nil || back != want || !utf8.Valid(field) {
			t.Fatalf("%s reads back as %q, %v; want %q", field, back, err, want)
		}
	})
}

func TestLongTextDoesNotShowItsParts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := awkwardText(t)
		var out strings.Builder
		w := NewWriter(&out, BED)
		w.scratch = make([]byte, rapid.IntRange(utf8.UTFMax, 9).Draw(t, "part"))
		err := w.LongText(0, int64(len(text)), func(dst []byte, start, end int64) ([]byte, error) {
			return append(dst, text[start:end]...), nil
		})
		if err := errors.Join(err, w.Close()); err != nil || out.String() != Escape(string(text)) {
			t.Fatalf("got %q, %v", &out, err)
		}
	})
}

func TestLongTextStreams(t *testing.T) {
	const length = 50 * flushSize
	var out bytes.Buffer
	w := NewWriter(&out, BED)
	err := w.LongText(0, length, func(dst []byte, start, end int64) ([]byte, error) {
		if held := start - int64(out.Len()); held > flushSize {
			t.Fatalf("%d bytes are held back", held)
		}
		return append(dst, strings.Repeat("A", int(end-start))...), nil
	})
	if err := errors.Join(err, w.Close()); err != nil || out.Len() != length {
		t.Errorf("wrote %d bytes, %v; want %d", out.Len(), err, length)
	}
}

func TestFlushKeepsAnUnfinishedRow(t *testing.T) {
	var out strings.Builder
	w := NewWriter(&out, BED)
	w.Int(1)
	w.EndRow()
	w.Int(2)
	if err := w.Flush(); err != nil || out.String() != "1\n" {
		t.Errorf("got %q, %v", &out, err)
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	w := NewWriter(io.Discard, JSONL, "name", "start", "end", "label")
	name, label := w.Encode("X"), []byte("a\tb")
	allocs := testing.AllocsPerRun(5, func() {
		for i := range int64(5000) {
			w.Encoded(name)
			w.Span(i, i+1e9)
			w.Text(label)
			w.EndRow()
		}
	})
	if allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func BenchmarkRow(b *testing.B) {
	w := NewWriter(io.Discard, TSV)
	name := w.Encode("X")
	for start := int64(0); b.Loop(); start = (start + 12_345_677) & (1<<27 - 1) {
		w.Encoded(name)
		w.Span(start+5, start+15)
		w.Span(start, start+22)
		w.Int(22)
		w.EndRow()
	}
}

func TestUnescapeUndoesEscape(t *testing.T) {
	for _, text := range []string{"", "a\tb\n\r", `\t\\`, "\x00\xff\u2028é", `\x41`} {
		if got := AppendUnescaped(nil, []byte(Escape(text))); string(got) != text {
			t.Errorf("%q comes back as %q", text, got)
		}
	}
	const noEscapes = `a\b\xg1\x4\`
	if got := AppendUnescaped(nil, []byte(noEscapes)); string(got) != noEscapes {
		t.Errorf("got %q", got)
	}
}

func TestSpansOfEveryLength(t *testing.T) {
	var got, want strings.Builder
	w := NewWriter(&got, BED)
	for n := int64(1); n <= 1e10; n *= 10 {
		for _, s := range [][2]int64{{0, n}, {n - 1, n - 1}, {n - 1, n}, {n, 3 * n}} {
			w.Span(s[0], s[1])
			w.Int(7)
			if err := w.EndRow(); err != nil {
				t.Fatal(err)
			}
			fmt.Fprintf(&want, "%d\t%d\t7\n", s[0], s[1])
		}
	}
	if err := w.Close(); err != nil || got.String() != want.String() {
		t.Errorf("got %q, %v", got.String(), err)
	}
}
