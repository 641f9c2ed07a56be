package seqfile

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

const plenty = 1 << 30

func source(name, content string) Source {
	return Source{Name: name, Size: int64(len(content)), Open: func() (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(content)), nil
	}}
}

// show writes a text as "dna a=AC_T b=", with '_' for a break.
func show(t index.Text) string {
	letters := []byte(strings.Repeat("_", int(t.Len)))
	for _, s := range t.Segments {
		for p := s.Start; p < s.End; p++ {
			code := 0
			for bit := p * int64(t.Bits); bit < (p+1)*int64(t.Bits); bit++ {
				code = code<<1 | int(t.Packed[bit/8]>>(7-bit%8)&1)
			}
			letters[p] = t.Letters[code]
		}
	}
	var out strings.Builder
	out.WriteString(t.Alphabet.String())
	for i := range len(t.Starts) - 1 {
		fmt.Fprintf(&out, " %s=%s", t.Names[t.NameStarts[i]:t.NameStarts[i+1]], letters[t.Starts[i]:t.Starts[i+1]-1])
	}
	return out.String()
}

// An outcome is all that Read tells its caller.
type outcome struct {
	text, formats, warnings string
	err                     error
}

// read reads the sources, and checks that all memory comes back.
func read(t testing.TB, limit int64, o Options, sources ...Source) (got outcome) {
	t.Helper()
	o.Warn = func(warning error) { got.warnings += warning.Error() + "\n" }
	budget := mem.NewBudget(limit)
	r, err := Read(context.Background(), sources, budget, o)
	if got.err = err; err == nil {
		got.text, got.formats = show(r.Text), strings.Join(r.Formats, ", ")
	}
	if r.Free(); budget.Left() != limit {
		t.Errorf("%d bytes are still charged", limit-budget.Left())
	}
	return got
}

// A form is a file named "in" and its right result: a text and perhaps a
// warning, or a refusal. Messages are given as parts, with " … " between them.
type form struct {
	name, file             string
	options                Options
	text, warning, refusal string
}

func checkForms(t *testing.T, forms []form) {
	for _, f := range forms {
		t.Run(f.name, func(t *testing.T) { f.check(t, read(t, plenty, f.options, source("in", f.file))) })
	}
}

func (f form) check(t *testing.T, got outcome) {
	t.Helper()
	switch {
	case f.refusal != "":
		if got.err == nil || !hasParts(got.err.Error(), f.refusal) {
			t.Errorf("got %.200q, %v; want the refusal %q", got.text, got.err, f.refusal)
		}
	case got.err != nil || got.text != f.text:
		t.Errorf("got %.200q, %v; want %.200q", got.text, got.err, f.text)
	case (f.warning == "") != (got.warnings == "") || !hasParts(got.warnings, f.warning):
		t.Errorf("warned %q; want %q", got.warnings, f.warning)
	}
}

func hasParts(message, parts string) (found bool) {
	for part := range strings.SplitSeq(parts, " … ") {
		if _, message, found = strings.Cut(message, part); !found {
			break
		}
	}
	return found
}

var (
	asDNA     = Options{Alphabet: index.DNA}
	asProtein = Options{Alphabet: index.Protein}
	asBytes   = Options{Alphabet: index.Bytes}
	renaming  = Options{RenameDuplicates: true}
)
