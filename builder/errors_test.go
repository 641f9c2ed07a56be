package builder_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
)

func bracketed(s builder.Setting) string {
	return "<" + strings.Join(append([]string{s.Option}, s.Values...), " ") + ">"
}

// complaint returns the error of a build, or else its last warning. The input's
// name looks like an option, and like a format.
func complaint(t *testing.T, input string, o builder.Options) (last error) {
	o.Warn = func(string) { t.Error("Warn was called beside WarnError") }
	o.WarnError = func(warning error) { last = warning }
	if _, _, err := builder.BuildBytes(t.Context(), "my Options.Lean %v", []byte(input), o); err != nil {
		return err
	}
	if last == nil {
		t.Fatalf("no complaint about %q", input)
	}
	return last
}

func TestRewordReachesEachOptionAndNothingElse(t *testing.T) {
	const dna, protein = ">a\nGATTACAGATTACA\n", ">p\nMEEPQLLFEIPQ\n"
	for _, c := range []struct {
		input   string
		options builder.Options
		want    string
	}{
		{dna + dna, builder.Options{}, "(my Options.Lean %v: line 1); rename one, or keep both with <RenameDuplicates>; to index the file as it is, use <Alphabet bytes>"},
		{dna, builder.Options{Mismatches: 9}, "invalid options: an index cannot have 9 mismatches; give <Mismatches> from 0 to 4"},
		{dna, builder.Options{Mismatches: 2, MinLength: 3}, "too short for <Mismatches 2>; give <MinLength "},
		{dna, builder.Options{Exclude: []string{"Options.Mask"}}, `the pattern "Options.Mask" of <Exclude> matches no record`},
		{dna, builder.Options{Mask: []builder.Region{{Record: "a", End: 1}, {Record: "b", End: 1}}}, `<Mask> name the record "b", which is not in the input; to pass over such regions, use <SkipUnknown>`},
		{dna + ">b_alt\nACGT\n>c_fix\nACGT\n", builder.Options{}, "use <Exclude *_alt *_fix>"},
		{protein, builder.Options{BothStrands: true}, "my Options.Lean %v was read as protein; if it is DNA, give <Alphabet dna>"},
		{protein, builder.Options{Alphabet: index.DNA}, "mend it, or if this is protein use <Alphabet protein>; to index"},
		{"%PDF-1.4", builder.Options{}, "my Options.Lean %v: this is a PDF document; save it as plain text; to index the file as it is, use <Alphabet bytes>"},
	} {
		err := complaint(t, c.input, c.options)
		if got := builder.Reword(err, bracketed); !strings.Contains(got, c.want) {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
		if got := builder.Reword(err, builder.Setting.String); got != err.Error() {
			t.Errorf("in Go's words: %s\nwant %s", got, err)
		}
	}
}

func TestRewordLeavesOutAdviceThatCannotBeTaken(t *testing.T) {
	offerNothing := func(builder.Setting) string { return "" }
	err := complaint(t, ">p\nMEEPQLLFEIPQ\n", builder.Options{Alphabet: index.DNA})
	if got := builder.Reword(err, offerNothing); !strings.HasSuffix(got, "is not a nucleotide code; mend it") {
		t.Error(got)
	}
	err = complaint(t, ">a\nACGT\n", builder.Options{Exclude: []string{"b"}})
	if got := builder.Reword(err, offerNothing); got != `the pattern "b" of Options.Exclude matches no record` {
		t.Error(got)
	}
}

func TestOnlyAListOfPathsIsErrPathList(t *testing.T) {
	for input, want := range map[string]bool{"a.fa\nb.fna.gz\n": true, "chr1\t100\n": false} {
		if warning := complaint(t, input, builder.Options{}); errors.Is(warning, builder.ErrPathList) != want {
			t.Errorf("%q: %v", input, warning)
		}
	}
}
