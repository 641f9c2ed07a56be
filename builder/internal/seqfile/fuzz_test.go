package seqfile

import (
	"encoding/binary"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lrindex/lrindex/builder/input"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/pack"
)

// fuzzFormat checks that any file gives a sound text or an error, and that a
// text format gives the same with other line ends.
func fuzzFormat(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file string) {
		got := read(t, 1<<20, renaming, source("in", file))
		switch {
		case got.err != nil, strings.ContainsAny(file, "\r\x00"), file >= "\xfe", strings.Contains(got.formats, "("), got.formats == formatTwoBit:
		case got.formats == formatBytes:
			form{text: "bytes in=" + file}.check(t, outcome{text: got.text})
		default:
			if again := read(t, 1<<20, renaming, source("in", strings.ReplaceAll(file, "\n", "\r\n"))); again != got {
				t.Errorf("with LF: %v; with CRLF: %v", got, again)
			}
		}
	})
}

func FuzzFASTQ(f *testing.F)   { fuzzFormat(f, cleanFASTQ, "@a\nAC\nGT\n+\n@I\n+I\n") }
func FuzzGenBank(f *testing.F) { fuzzFormat(f, cleanGenBank, "LOCUS  C 5 bp\nCONTIG x\n//\n") }
func FuzzEMBL(f *testing.F)    { fuzzFormat(f, cleanEMBL) }
func FuzzSniff(f *testing.F) {
	fuzzFormat(f, cleanFASTA, "Title\n>p\n"+peptide, "> a\nsome words", "ACGT")
}

func FuzzTwoBit(f *testing.F) {
	fuzzFormat(f, twoBitFile(binary.LittleEndian, 0, "a", "ACNNT", "b", "GG"), twoBitFile(binary.BigEndian, 1, "a", "NAN"))
}

var (
	sequenceLine = regexp.MustCompile(`^\d*([A-Za-z*.-]|[ \t\v\f]\d*)*$`)
	notLetters   = regexp.MustCompile(`[\d \t\v\f]`)
	breaks       = regexp.MustCompile(`[X*.-]`)
)

// plainFASTA returns the protein sequences of a file, a whole line at a time.
func plainFASTA(file string) (sequences []string, ok bool) {
	for line := range strings.SplitSeq(file, "\n") {
		switch line = strings.TrimLeft(line, " \t\v\f"); {
		case strings.HasPrefix(line, ">"):
			sequences = append(sequences, "")
		case line != "" && strings.Contains(";#!", line[:1]):
		case sequenceLine.MatchString(line):
			sequences[len(sequences)-1] += breaks.ReplaceAllString(strings.ToUpper(notLetters.ReplaceAllString(line, "")), "_")
		default:
			return nil, false
		}
	}
	return sequences, true
}

// FuzzFASTA compares the parser, fed a byte at a time, with plainFASTA.
func FuzzFASTA(f *testing.F) {
	for _, seed := range []string{cleanFASTA, " 1 ac gt 4\n;c\n  >b x\nMK*x", "AC>b", "A1", "1>b", "1 ;"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body string) {
		if strings.ContainsAny(body, "\r\x00\ufeff") || len(body) > 4000 {
			t.Skip("plainFASTA knows no decoding and no limits")
		}
		file := ">first\n" + body
		budget := mem.NewBudget(plenty)
		l := &loader{budget: budget}
		l.names, l.packer = newNames(budget, true), pack.New(asProtein.Alphabet, budget)
		defer l.Free()
		p := &parser{loader: l, scanner: newScanner(iotest.OneByteReader(input.Text(strings.NewReader(file))), 0)}
		want, ok := plainFASTA(file)
		if err := p.readFASTA(); (err == nil) != ok {
			t.Fatalf("got %v; valid is %v", err, ok)
		} else if !ok {
			return
		}
		if err := l.finish(); err != nil {
			t.Fatal(err)
		}
		l.Text.NameStarts = make([]int64, len(l.Text.Starts))
		if got := show(l.Text); got != "protein ="+strings.Join(want, " =") {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
