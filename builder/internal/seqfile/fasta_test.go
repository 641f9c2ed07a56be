package seqfile

import (
	"strings"
	"testing"

	"github.com/lrindex/lrindex/index"
)

const (
	cleanFASTA = ">a\nACGTACGTAC\nGGTT\n>b\nTTGA\n"
	cleanText  = "dna a=ACGTACGTACGGTT b=TTGA"
	peptide    = "MKVILLFVLAVFTVFVSSRGIPPEEQSQFL"
)

func TestFASTALayouts(t *testing.T) {
	utf16 := "\xff\xfe" + strings.Join(strings.Split(strings.ReplaceAll(cleanFASTA, "\n", "\r\n"), ""), "\x00") + "\x00"
	var forms []form
	for name, file := range map[string]string{
		"clean":              cleanFASTA,
		"CRLF":               strings.ReplaceAll(cleanFASTA, "\n", "\r\n"),
		"CR":                 strings.ReplaceAll(cleanFASTA, "\n", "\r"),
		"byte-order marks":   "\ufeff>a\nACGTACGTACGGTT\n\ufeff>b\nTTGA\n",
		"UTF-16":             utf16,
		"blank lines":        "\n \n>a\n\nACGTACGTAC\n\t\n\nGGTT\n\n>b\nTTGA\n\n\n",
		"ragged lines":       ">a\nA\nCGTACGT\nAC\nGGTT\n>b\nTTG\nA\n",
		"no final newline":   strings.TrimSuffix(cleanFASTA, "\n"),
		"blanks":             " >a \n ACGT ACG\tTAC \nGGTT\t\n  >b\nT T G A\n",
		"position numbers":   ">a\n        1 acgtacgtac 10\n11ggtt\n>b\n1\tTT 3 GA 4",
		"comments":           "; one\n# two\n>a\n;three > four\nACGTACGTAC\n  # five\nGGTT\n>b\n!six\nTTGA\n#seven",
		"many comments":      strings.Repeat("# a comment\n", chunkSize/10) + cleanFASTA,
		"descriptions":       ">a one > two\nACGTACGTACGGTT\n>  b\tthree\nTTGA\n",
		"a long description": ">a " + strings.Repeat("word ", chunkSize) + cleanFASTA[2:],
		"lower case and U":   ">a\nacgUacguACgGtT\n>b\nuuga\n",
	} {
		forms = append(forms, form{name: name, file: file, text: cleanText})
	}
	long := strings.Repeat("GATTACA", chunkSize/3)
	checkForms(t, append(forms,
		form{name: "one long line", file: ">a\n" + long, text: "dna a=" + long},
		form{name: "title", file: "My genome, draft 2\n\n" + cleanFASTA, text: cleanText, warning: "in: line 1: skipped the text above"},
		form{name: "title above protein", file: "Title\n>p\n" + peptide, text: "protein p=" + peptide, warning: "skipped the text above"},
		form{name: "empty and all-N records", file: ">a\n>b\nNNN\n>c\nAC\n>d", text: "dna a= b=___ c=AC d="},
		form{name: "only empty records", file: ">a\n>b\n", options: asDNA, text: "dna a= b="},
	))
}

func TestAlphabets(t *testing.T) {
	gap, dna := strings.Repeat("N", 1<<20), strings.Repeat("ACGT", 70_000)
	checkForms(t, []form{
		{name: "DNA breaks", file: ">a\nACGTNRYKMSWBDHVX*-.nacgt\n", options: asDNA, text: "dna a=ACGT________________ACGT"},
		{name: "a few codes", file: ">a\nAAACTYAAAKGAATTGRCGG\n", text: "dna a=AAACT_AAA_GAATTG_CGG"},
		{name: "many codes", file: ">a\nACGTRYKMSW\n", text: "dna a=ACGT______", warning: "read as DNA … Options.Alphabet = index.Protein"},
		{name: "protein breaks", file: ">p\nMKUXxE*-.BZl\n", text: "protein p=MKU__E___BZL"},
		{name: "protein in blocks", file: ">p\n 1 mkvillfvla vftvfvssrg ippeeqsqfl\n", text: "protein p=" + peptide},
		{name: "lower-case protein", file: "> p\n" + strings.ToLower(peptide), text: "protein p=" + peptide},
		{name: "masked start", file: "#\n>a\n" + strings.Repeat("X", sampleSize) + "AC", text: "dna a=" + strings.Repeat("_", sampleSize) + "AC"},
		{name: "DNA as protein", file: ">a\nACGUN\n", options: asProtein, text: "protein a=ACGUN"},
		{name: "a megabase of N", file: ">a\n" + gap + "ACGT", text: "dna a=" + strings.Repeat("_", len(gap)) + "ACGT"},
		{name: "low complexity", file: ">p\n" + gap + "GAGA\n>q\n" + peptide, text: "protein p=" + gap + "GAGA q=" + peptide},
		{
			name: "a gene among proteins", file: ">p\n" + strings.Repeat(peptide, 9) + "\n>g\n" + dna[:100],
			text: "protein p=" + strings.Repeat(peptide, 9) + " g=" + dna[:100], warning: `line 3: record "g" looks like DNA`,
		},
		{name: "protein as DNA", file: ">p\nMKE\n", options: asDNA, refusal: `in: line 2: record "p": character 'E' at column 3 is not a nucleotide`},
		{name: "an early stray letter", file: ">a\nACGT\nACLGT\n>b\n" + dna, refusal: `line 3: record "a": character 'L' at column 3 … Options.Alphabet = index.Protein`},
		{name: "a late stray letter", file: ">a\n" + dna + "\n>b\nACq", refusal: `line 4: record "b": character 'q' at column 3`},
		{name: "no header", file: "ACGT\nacgt\n", text: "bytes in=ACGT\nacgt\n", warning: "Options.Alphabet = index.DNA"},
		{name: "no header as DNA", file: "ACGT\r\nacgn\r\n", options: asDNA, text: "dna in=ACGTACG_"},
		{name: "no header as protein", file: peptide, options: asProtein, text: "protein in=" + peptide},
		{name: "prose as DNA", file: "A cat, sat.", options: asDNA, refusal: "line 1 … ',' at column 6"},
		{name: "FASTA as bytes", file: "\ufeff>a\r\nAc\r\n", options: asBytes, text: "bytes in=\ufeff>a\r\nAc\r\n"},
	})
}

func TestBadCharacters(t *testing.T) {
	long := strings.Repeat("ACGT", chunkSize/2)
	checkForms(t, []form{
		{name: "glued header", file: ">a\nACGT\nACGT>b\nAC\n", refusal: `in: line 3: record "a": character '>' at column 5 … cat`},
		{name: "after CR", file: ">a\rAC\r\rG?T", refusal: "line 4 … '?' at column 2"},
		{name: "far along a line", file: ">a\nAC\n" + long + "/", refusal: "line 3 … '/' at column 524289"},
		{name: "far down", file: ">a\n" + strings.Repeat("ACGTACG\n", 50_000) + "A=", refusal: "line 50002 … '=' at column 2"},
		{name: "first in its line", file: ">a\nAC\n@b\nAC", refusal: "line 3 … '@' at column 1"},
		{name: "comment after letters", file: ">a\nAC ;note\n", refusal: "';' at column 4"},
		{name: "header after a number", file: ">a\nAC\n12>b\nAC", refusal: "'>' at column 3"},
		{name: "header without its mark", file: ">a\nACGT\nchr2\nACGT\n", refusal: "line 3 … '2' at column 4"},
		{name: "zero bytes", file: ">a\nAC\x00\x00", refusal: `'\x00' at column 3`},
		{name: "not ASCII", file: ">a\nAC\u2013GT", refusal: "U+2013"},
		{name: "not UTF-8", file: ">a\nAC\xe9", refusal: "byte 0xe9"},
		{name: "protein above the header", file: peptide + "\n>b\n" + peptide, refusal: "sequence above the first header"},
		{name: "PIR", file: ">P1;TEST\nA TEST PEPTIDE\nMKVL*\n", refusal: "NBRF/PIR"},
		{name: "sequence above the header", file: "ACGTACGTACGTACGT\n>b\nACGT\n", refusal: "sequence above the first header"},
	})
}

func TestNames(t *testing.T) {
	longest := strings.Repeat("n", index.MaxNameLength)
	checkForms(t, []form{
		{name: "empty", file: ">a\nA\n> \nC\n>\nG", text: "dna a=A 2=C 3=G", warning: `line 3: the record has no name, so it is named "2" … 2 records in all`},
		{name: "odd", file: ">DRB1*01:01\nA\n>é|\"x\",\nC", text: "dna DRB1*01:01=A é|\"x\",=C"},
		{name: "longest", file: ">" + longest + " x\nA", text: "dna " + longest + "=A"},
		{name: "too long", file: ">a\nA\n>" + longest + "n\nA", refusal: "line 3 … limit of 4096 bytes"},
		{name: "zero byte", file: ">a\nA\n>b\x00\nA", refusal: "line 3 … zero byte"},
		{name: "duplicate", file: ">b\nA\n>a x\nC\n>a y\nG", refusal: `in: line 5: record 3 is named "a", and so is record 2 (in: line 3) … Options.RenameDuplicates`},
		{name: "renamed", file: ">a\nA\n>a\nC\n>a\nG", options: renaming, text: "dna a=A a_2=C a_3=G", warning: `line 3 … "a_2" (2 renamed`},
		{name: "renamed past a real name", file: ">a\nA\n>a\nC\n>a_2\nG\n>a_2\nT", options: renaming, text: "dna a=A a_3=C a_2=G a_2_2=T", warning: "renamed"},
		{name: "too long to rename", file: strings.Repeat(">"+longest+"\nA\n", 2), options: renaming, refusal: "line 3 … too long"},
	})
}

// Each text must be indexed exactly, or refused with the way to get that.
func TestProseIsNeverSequence(t *testing.T) {
	for _, text := range []string{
		"> hello there\nthis is what you wrote\nand this is my reply\n",
		"> so\n> so\n",
		"> a quote\n> and more of it\n",
		"> Did you get it\nYes\n",
		">>> import this\nBeautiful is better than ugly.\n",
		">list\napple\norange\nbanana\n",
		">NOTICE\nDO NOT OPEN THIS DOOR\n",
		">note\nWell, then.\n",
		"# Title\n\n> A quotation\n\nSome text about it.\n",
		"# Title\n\n> A quotation\n",
		"# only a comment\n",
		"#!/bin/sh\nif true\nthen cat\n>out\nfi\n",
		"#include <stdio.h>\nint main() { return 1\n> 0; }\n",
		"; a Lisp comment\n(if (\n> a b) a b)\n",
		"Dear Ann,\n\n> are you coming\nyes I am\n",
		"Dear Ann,\n\n> which pet\na cat\n",
		strings.Repeat("How to write FASTA.\n", 20) + cleanFASTA,
		"@article{key,\n title = {On repeats}\n}\n",
		"@echo off\nset a\n",
		"@ann\nsee you soon\n+1\nme too\n",
		"@@ -1 +1 @@\n-a\n+b\n",
		"ID cards are needed at the door.\n",
		"ID   Name   Age\n1    Ann    30\n",
		"LOCUS of control is a notion in psychology.\n",
		"LOCUS     sizes start at 100 bp and\nrise from there.\n",
		"mississippi", "\xff\xfeh\x00i\x00\r\x00\n\x00", "one\r\ntwo\r",
	} {
		got := read(t, plenty, Options{}, source("in", text))
		if got.text != "bytes in="+text && (got.err == nil || !strings.Contains(got.err.Error(), "Options.Alphabet = index.Bytes")) {
			t.Errorf("%q: %q, %v", text, got.text, got.err)
		}
	}
}
