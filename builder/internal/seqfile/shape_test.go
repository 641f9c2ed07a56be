package seqfile

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/index"
)

func excluding(patterns ...string) Options { return Options{Exclude: patterns} }

func masking(regions ...Region) Options { return Options{Mask: regions} }

func TestExclude(t *testing.T) {
	const onlyB = "dna b=TTGA"
	names := ">m1/5/ccs\nA\n>x[1]\nC\n>x2\nG\n>HLA*01\nT\n"
	checkForms(t, []form{
		{name: "FASTA", file: cleanFASTA, options: excluding("a"), text: onlyB},
		{name: "FASTQ", file: cleanFASTQ, options: excluding("a"), text: onlyB},
		{name: "2bit", file: twoBitFile(binary.BigEndian, 0, "a", "ACNNG", "b", "TTGA"), options: excluding("a"), text: onlyB},
		{name: "GFA", file: "S\ta\tACGT\nS\tb\tTTGA\n", options: excluding("a"), text: onlyB},
		{
			name: "GenBank", options: excluding("[ac]"), text: onlyB,
			file: "LOCUS  a 3 aa circular\nORIGIN\n 1 mke\n//\nLOCUS  b 4 bp\nORIGIN\n 1 ttga\n//\nLOCUS  c 9 bp\nCONTIG x\n//\n",
		},
		{name: "the whole name must match", file: ">ab\nA\n>a\nC\n>ba\nG\n", options: excluding("a"), text: "dna ab=A ba=G"},
		{name: "a star matches a slash", file: names, options: excluding("*ccs", "x?"), text: "dna x[1]=C HLA*01=T"},
		{name: "a name as it stands", file: names, options: excluding("x[1]", `HLA\*01`), text: "dna m1/5/ccs=A x2=G"},
		{name: "a negated class", file: names, options: excluding("[!x]*"), text: "dna x[1]=C x2=G"},
		{name: "two patterns for one record", file: cleanFASTA, options: excluding("a", "a*"), text: onlyB},
		{name: "it has no say in the alphabet", file: ">p\n" + peptide + "\n>b\nTTGA", options: excluding("p"), text: onlyB},
		{name: "it may share a name", file: ">a\nA\n>a\nC\n>b\nTTGA", options: excluding("a"), text: onlyB},
		{name: "it has no number", file: ">a\nA\n>\nC\n", options: excluding("a"), text: "dna 1=C", warning: `named "1"`},
		{name: "no match", file: cleanFASTA, options: excluding("a", "B"), text: onlyB, warning: `"B" of Options.Exclude matches no record`},
		{name: "all", file: cleanFASTA, options: excluding("*"), refusal: "no record left"},
		{name: "it hides no glued record", file: ">a\nACGT>b\nAC\n>c\nA", options: excluding("a"), refusal: `record "a": character '>'`},
	})
	got := read(t, plenty, excluding("*.log"), source("a.txt", "one"), source("b.log", "two"), source("c.txt", "three"))
	form{text: "bytes a.txt=one c.txt=three"}.check(t, got)
}

func TestMask(t *testing.T) {
	checkForms(t, []form{
		{name: "regions", file: cleanFASTA, options: masking(Region{"b", 3, 4}, Region{"a", 1, 3}, Region{"a", 2, 5}), text: "dna a=A____CGTACGGTT b=TTG_"},
		{name: "to the end", file: cleanFASTA + ">c\n", options: masking(Region{"a", 10, RecordEnd}, Region{"c", 0, RecordEnd}), text: "dna a=ACGTACGTAC____ b=TTGA c="},
		{name: "protein", file: ">p\nMKVLE\n", options: masking(Region{"p", 1, 3}), text: "protein p=M__LE"},
		{
			name: "a renamed record", file: ">a\nAC\n>a\nGT\n", text: "dna a=AC a_2=G_", warning: "renamed",
			options: Options{RenameDuplicates: true, Mask: []Region{{"a_2", 1, 2}}},
		},
		{name: "an excluded record", file: cleanFASTA, options: Options{Exclude: []string{"a"}, Mask: []Region{{"a", 1, 2}}}, text: "dna b=TTGA"},
		{name: "past the end", file: cleanFASTA, options: masking(Region{"a", 10, 15}), refusal: `position 15 of "a", which has length 14`},
		{name: "from past the end", file: cleanFASTA, options: masking(Region{"b", 4, RecordEnd}), refusal: `position 5 of "b", which has length 4`},
		{name: "unknown", file: cleanFASTA, options: masking(Region{"c", 0, 1}), refusal: `"c", which is not in the input; the first record is "a"`},
		{name: "some unknown", file: cleanFASTA, options: masking(Region{"a", 0, 1}, Region{"c", 0, 1}), refusal: `"c" … Options.SkipUnknown`},
		{
			name: "some skipped", file: cleanFASTA, text: "dna a=ACGTACGTACGGTT b=_TGA", warning: `"c" … 2 of 3`,
			options: Options{SkipUnknown: true, Mask: []Region{{"c", 0, 1}, {"b", 0, 1}, {"d", 0, 9}}},
		},
		{name: "all skipped", file: cleanFASTA, options: Options{SkipUnknown: true, Mask: []Region{{"c", 0, 1}}}, refusal: "not in the input"},
		{name: "another spelling", file: cleanFASTA, options: masking(Region{"chrB", 0, 1}), refusal: `did you mean "b"?`},
		{name: "without its prefix", file: cleanFASTA, options: Options{PrefixNames: true, Mask: []Region{{"b", 0, 1}}}, refusal: `did you mean "in#b"?`},
		{name: "bytes", file: "some text", options: masking(Region{"in", 0, 1}), refusal: "bytes, which have no breaks"},
	})
}

func TestQuotedMemoryHasRoomForTheMask(t *testing.T) {
	var o Options
	for at := int64(0); at < 200_000; at += 4 {
		o.Mask = append(o.Mask, Region{"a", at, at + 1})
	}
	o.Alphabet = index.DNA
	file := source("in", ">a\n"+strings.Repeat("ACGT", 50_000))
	for _, limit := range []int64{1000, 500_000, 1_200_000} { // for not even the text, the regions, and the segments
		e, ok := errors.AsType[*TooLargeError](read(t, limit, o, file).err)
		if !ok || e.Segments < 50_000 {
			t.Fatalf("in %d bytes: %+v", limit, e)
		}
		form{text: "dna a=" + strings.Repeat("_CGT", 50_000)}.check(t, read(t, e.Peak, o, file))
	}
}

func TestPrefixNames(t *testing.T) {
	for file, want := range map[string]string{
		"d/K12.fa":                       "K12",
		"GCF_000005845.2_genomic.fna.gz": "GCF_000005845.2_genomic",
		"HG002.hap1.FASTA.BGZ":           "HG002.hap1",
		"reads.fq.gz.zst":                "reads",
		"a.gb.fa":                        "a.gb",
		"strain.v2":                      "strain.v2",
		"assembly.xz":                    "assembly",
		".fa":                            ".fa",
		"stdin":                          "stdin",
	} {
		form{text: "dna " + want + "#a=AC"}.check(t, read(t, plenty, Options{PrefixNames: true}, source(file, ">a x\nAC")))
	}
	one, two := source("one.fa", cleanFASTA), source("two.fq", "@a\nGG\n+a\nII\n@b\nC\n+\nI\n")
	got := read(t, plenty, Options{PrefixNames: true, Exclude: []string{"b", "one#a"}, Mask: []Region{{"two#a", 0, 1}, {"one#b", 0, 1}}}, one, two)
	form{text: "dna two#a=_G"}.check(t, got)
	form{refusal: "keep both with Options.PrefixNames or Options.RenameDuplicates"}.check(t, read(t, plenty, Options{}, one, two))
}
