package seqfile

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// A transcript writes genomes as "ACN(a 2)".
type transcript struct{ strings.Builder }

func (s *transcript) Letters(letters []byte) error {
	_, err := s.Write(letters)
	return err
}

func (s *transcript) End(record string, size int64) error {
	_, err := fmt.Fprintf(s, "(%s %d)", record, size)
	return err
}

func TestReadGenomes(t *testing.T) {
	long := strings.Repeat("acguACGU", 100_000) // enough to settle the alphabet, and go on without a table
	for _, c := range []struct {
		wanted         index.Alphabet
		content, error string
		records        []string // each a name and its letters
	}{
		{index.DNA, ">a\nacgu\nRN-T\n>a\n>b\nGG\n", "", []string{"a ACGTNNNT", "a ", "b GG"}},
		{index.DNA, ">a\n" + long + "y" + long, "", []string{"a " + strings.Repeat("ACGT", 200_000) + "N" + strings.Repeat("ACGT", 200_000)}},
		{index.DNA, cleanFASTQ, "", []string{"a ACGTACGTACGGTT", "b TTGA"}},
		{index.DNA, twoBitFile(binary.BigEndian, 0, "a", "ACNNT", "b", "G"), "", []string{"a ACNNT", "b G"}},
		{index.DNA, "H\tVN:Z:1.0\nS\ts1\tACGT\nS\ts2\tTT\n", "", []string{"s1 ACGT", "s2 TT"}},
		{index.DNA, "##gff-version 3\n##FASTA\n>c\nGATTACA\n", "", []string{"c GATTACA"}},
		{index.DNA, "LOCUS       L 4 bp    DNA\nORIGIN\n        1 gatc\n//\n", "", []string{"L GATC"}},
		{index.Protein, ">p\nmeUL*x\n>q\nFE\n", "", []string{"p MEULXX", "q FE"}},
		{index.Bytes, "some text, N and X\n", "", []string{"f some text, N and X\n"}},

		{index.DNA, ">p\nMELFIQ\n", "f: it was read as protein and the target as dna", nil},
		{index.DNA, "some text\n", "f: it was read as bytes and the target as dna", nil},
		{index.Protein, ">a\n" + long, "f: it was read as dna and the target as protein", nil},
		{index.Bytes, tinyFASTA, "f: it was read as dna and the target as bytes", nil},
		{index.DNA, ">a\n" + long[:400] + "E", `f: line 2: record "a": character 'E'`, nil},
		{index.DNA, ">a\n>b\n", "f: there are names but no sequence", nil},
	} {
		gap := map[index.Alphabet]string{index.DNA: "N", index.Protein: "X"}[c.wanted]
		var byRecord, whole string
		var size int
		for _, record := range c.records {
			name, letters, _ := strings.Cut(record, " ")
			byRecord += fmt.Sprintf("%s%s(%s %d)", letters, gap, name, len(letters))
			whole, size = whole+letters+gap, size+len(letters)
		}
		for each, want := range map[bool]string{true: byRecord, false: fmt.Sprintf("%s( %d)", whole, size)} {
			var got transcript
			budget, o := mem.NewBudget(64<<10), GenomeOptions{Wanted: c.wanted, ByRecord: each}
			err := ReadGenomes(t.Context(), source("f", c.content), budget, o, &got)
			_, probed := Probe(t.Context(), source("f", c.content), budget, o, 0)
			switch {
			case budget.Left() != 64<<10:
				t.Errorf("%.40q: memory is still charged", c.content)
			case c.error == "" && (err != nil || probed != nil || got.String() != want):
				t.Errorf("%.40q: got %.60q, %v, %v; want %.60q", c.content, got.String(), err, probed, want)
			case c.error != "" && (!strings.HasPrefix(fmt.Sprint(err), c.error) || !strings.HasPrefix(fmt.Sprint(probed), c.error)):
				t.Errorf("%.40q: got %v and %v, want %s", c.content, err, probed, c.error)
			}
		}
	}
}

const tinyFASTA = ">a\nGATTACA\n"
