package region

import (
	"errors"
	"strings"
	"testing"
)

// A genome is a catalog whose records are ACGTN over and over.
type genome struct{ *catalog }

func (genome) Bases(dst []byte, _ int, start, end int64) ([]byte, error) {
	if end > 5000 {
		return nil, errors.New("past the end")
	}
	for p := start; p < end; p++ {
		dst = append(dst, "ACGTN"[p%5])
	}
	return dst, nil
}

const otherAssembly = "?in: the file looks like another assembly's: "

func TestDeclaredLengths(t *testing.T) {
	vcf := func(contigs string) string { return "##fileformat=VCFv4.2\n" + contigs + variant("5", "A", "C", ".") }
	checkFile(t, vcf("##contig=<ID=a,length=5000>\n##contig=<ID=c,length=7>\n##contig=<ID=b>\n"), "a 4 5 v")
	checkFile(t, vcf("##contig=<length=4999,x=\"y,ID=z\",ID=a>\n##contig=<ID=b,length=1>\n"), "a 4 5 v", otherAssembly+`line 2 gives "a" the length 4999, and it has 5000 here`)
	checkFile(t, tabs("@SQ|SN:b|LN:5001|M5:0", "a|5|5|+|t"), "a 4 5 t", otherAssembly+"line 1 … 5001")
	for directive, differs := range map[string]bool{"a 1 5000": false, "a 20 900": false, "a 1 900": true, "a  20\t5001": true, "x%3Dy 1 9": true} {
		want := []string{"a 4 5"}
		if differs {
			want = append(want, otherAssembly+" … length")
		}
		checkFile(t, "##gff-version 3\n##sequence-region "+directive+"\n"+feature("a", "5", "5", "."), want...)
		checkFile(t, "##sequence-region "+directive+"\n"+feature("a", "5", "5", "."), want...)
	}
}

func TestREFPastTheEndIsAFaultOfItsRowAlone(t *testing.T) {
	checkFileWith(t, genome{testCatalog()}, Options{}, variant("5000", "AC", "A", ".")+variant("1", "A", "C", "."), "!in: line 1: … past the end", "a 0 1 v")
}

func TestREFIsComparedWithTheSequence(t *testing.T) {
	right := variant("1", "acgTA", "A", ".") + variant("2", "N", "A", ".") + variant("5", "G", "A", ".")
	wrong := variant("2", "CC", "A", ".")
	for file, want := range map[string]string{
		right:                             "",
		wrong:                             `REF differs … 1 of the 1 rows … line 1 has "CC" where "a" has "CG"`,
		strings.Repeat(right, 9) + wrong:  "REF differs … 1 of the 10 rows",
		strings.Repeat(right, 10) + wrong: "",
		strings.Repeat(wrong, 300) + strings.Repeat(right, 3000): "REF differs … 200 of the 200 rows",
		"##contig=<ID=a,length=9>\n" + wrong:                     "line 1 gives … ",
	} {
		got := transcriptWith(t, strings.NewReader(file), genome{testCatalog()}, Options{}, 50)
		last, warnings := got[len(got)-1], strings.Count(strings.Join(got, ""), "?")
		if want == "" && warnings > 0 || want != "" && (warnings != 1 || !matches(last, otherAssembly+want)) {
			t.Errorf("%.80q: %d warnings, and last %q; want %q", file, warnings, last, want)
		}
	}
}
