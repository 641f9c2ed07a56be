package synth

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
)

// records generates an input and parses it.
func records(t *testing.T, k Kind, size int64) (map[string]string, []Planted) {
	t.Helper()
	var out bytes.Buffer
	planted, err := k.Write(&out, size, 1)
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]string{}
	for _, record := range strings.Split("\n"+out.String(), "\n>")[1:] {
		name, lines, _ := strings.Cut(record, "\n")
		all[name] = strings.ReplaceAll(lines, "\n", "")
	}
	return all, planted
}

func TestEveryKindHasItsSizeAndIsRepeatable(t *testing.T) {
	for _, k := range Kinds() {
		for _, size := range []int64{1, 2, 61, 1000, 100_003} {
			first, _ := records(t, k, size)
			second, _ := records(t, k, size)
			var total int64
			for name, bases := range first {
				total += int64(len(bases))
				if strings.Trim(bases, "ACGTN") != "" || bases != second[name] {
					t.Errorf("%s of %d: record %s is not DNA, or differs between runs", k.Name, size, name)
				}
			}
			if total != size {
				t.Errorf("%s of %d has %d positions", k.Name, size, total)
			}
		}
	}
}

func TestFibonacci(t *testing.T) {
	want := "A"
	for len(want) < 50_000 {
		want = strings.NewReplacer("A", "AC", "C", "A").Replace(want)
	}
	if got, _ := records(t, Hard[2], 50_000); got["fibonacci"] != want[:50_000] {
		t.Error("not the fixed point of A → AC, C → A")
	}
}

func TestPlantedRepeats(t *testing.T) {
	genome, planted := records(t, Human, 1_000_000)
	if len(planted) == 0 {
		t.Fatal("nothing was planted")
	}
	for _, p := range planted {
		flanked := func(at Place) string { return genome[at.Record][at.Start-1 : at.Start+p.Length+1] }
		a, b := flanked(p.Copies[0]), flanked(p.Copies[1])
		count := 0
		for _, bases := range genome {
			count += strings.Count(bases, a[1:p.Length+1])
		}
		if count != 2 || a[1:p.Length+1] != b[1:p.Length+1] || a[0] == b[0] || a[p.Length+1] == b[p.Length+1] {
			t.Errorf("%v occurs %d times, as %s and %s", p, count, a, b)
		}
	}
}

func TestWriteError(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if _, err := Human.Write(w, 3_000_000, 1); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want %v", err, io.ErrClosedPipe)
	}
}
