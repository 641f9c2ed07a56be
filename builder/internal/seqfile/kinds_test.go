package seqfile

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lrindex/lrindex/index"
)

func TestUnicodeSpaces(t *testing.T) {
	var forms []form
	for _, space := range []string{"\u00a0", "\u1680", "\u2002", "\u2009", "\u202f", "\u205f", "\u3000", "\u0085", "\u2028", "\xa0"} {
		file := strings.ReplaceAll("_\n_>a_the first\n_1_ACGTA_CGTAC_\nGGTT\n_\n>_b_\nTTGA_", "_", space)
		forms = append(forms, form{name: fmt.Sprintf("%+q", space), file: file, text: cleanText})
	}
	for _, nothing := range []string{"\u200b", "\u200c", "\u200d", "\u2060", "\u00ad", "\u200e", "\u202c", "\ufeff"} {
		file := strings.Join(strings.Split(" "+cleanFASTA+" ", ""), nothing)
		forms = append(forms, form{name: fmt.Sprintf("%+q", nothing), file: file, text: cleanText})
	}
	checkForms(t, append(forms,
		form{name: "FASTQ", file: "@a\u00a0x\nAC\u200bGT\u00a0\n+\nIIII\u00a0\n", text: "dna a=ACGT"},
		form{name: "GenBank", file: strings.ReplaceAll("LOCUS  a 4 bp\nORIGIN\n  1 ac gt\n//\n", " ", "\u00a0"), text: "dna a=ACGT"},
		form{name: "other characters stay", file: ">à\xe9\xa0†\nAC", text: "dna à\xe9\xa0†=AC"},
		form{name: "bytes stay", file: "a\u00a0b\u200b", text: "bytes in=a\u00a0b\u200b"},
	))
}

func TestCharactersCutBetweenReads(t *testing.T) {
	const file, want = "a\u00a0\u200bé\u3000\U000e0001\U0001f9ec\xa0 \xa0b\xe2\x80", "a é \U0001f9ec\xa0  b\xe2\x80"
	for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
		if got, err := io.ReadAll(&spaceReader{r: r}); string(got) != want || err != nil {
			t.Errorf("%+q, %v", got, err)
		}
	}
}

const feature = "a\tProdigal\tCDS\t1\t9\t.\t+\t0\tID=g;product=a > b\n"

func TestGFF3(t *testing.T) {
	const pragma = "##gff-version 3\n"
	many := strings.Repeat(feature, 2*chunkSize/len(feature))
	checkForms(t, []form{
		{name: "a FASTA part", file: pragma + strings.Repeat(feature, 20) + "###\n##FASTA\n" + cleanFASTA, text: cleanText},
		{name: "far down", file: pragma + many + "##FASTA\n" + cleanFASTA, text: cleanText},
		{name: "no directives", file: feature + cleanFASTA, text: cleanText},
		{name: "protein", file: pragma + feature + "##FASTA\n>p\n" + peptide, text: "protein p=" + peptide},
		{name: "none, in a small file", file: pragma + feature, text: "bytes in=" + pragma + feature, warning: "GFF or GTF, with annotations and no sequence"},
		{name: "none, in a large file", file: pragma + many, text: "bytes in=" + pragma + many, warning: "GFF or GTF, with annotations and no sequence"},
		{name: "none, where DNA is asked for", file: pragma + many, options: Options{Alphabet: index.DNA}, refusal: "GFF with no ##FASTA part"},
		{name: "features after it", file: pragma + "##FASTA\n" + cleanFASTA + pragma + feature, refusal: `line 9: record "b"`},
	})
}

func TestGFF3WithManyFeatures(t *testing.T) {
	const limit = 12 * chunkSize // enough for the features, but not twice
	features := "##gff-version 3\n" + strings.Repeat(feature, 9*chunkSize/len(feature))
	form{text: cleanText}.check(t, read(t, limit, Options{}, source("in", features+cleanFASTA)))
	form{refusal: "GFF with no ##FASTA part"}.check(t, read(t, limit, Options{}, source("in", features)))
	form{refusal: "no alphabet in common"}.check(t, read(t, plenty, Options{}, source("fa", cleanFASTA), source("in", features)))
}

func TestGFA(t *testing.T) {
	const segments = "S\ta\tACGTACGTACGGTT\tLN:i:14\nS\tb\tTTGA\n"
	long := strings.Repeat("GATTACA", chunkSize/3)
	checkForms(t, []form{
		{name: "segments alone", file: segments, text: cleanText},
		{name: "a whole graph", file: "# made by hand\nH\tVN:Z:1.1\nL\ta\t+\tb\t-\t0M\n" + segments + "A\tb\t0\t+\tread\nP\tp\ta+,b-\t*\nW\ts\t1\tc\t0\t18\t>a<b\n", text: cleanText},
		{name: "GFA 2", file: "H\tVN:Z:2.0\nS\ta\t14\tACGTACGTACGGTT\nS\tb\t4\tttga", text: cleanText},
		{name: "numbers for names", file: "S\t1\tA\nS\t2\tN\nH\n", text: "dna 1=A 2=_"},
		{name: "longer than the head", file: "S\tu\t" + long + "\tdp:f:3.5\n", text: "dna u=" + long},
		{name: "overlaps", file: segments + "L\ta\t+\tb\t+\t2M\n", text: cleanText, warning: "line 3: linked segments overlap"},
		{name: "no sequence", file: "S\ta\t*\tLN:i:14\n", refusal: `record "a": the segment has no sequence`},
		{name: "no segment", file: "H\tVN:Z:1.0\n", refusal: "no S line"},
		{name: "a bad letter", file: segments + "S\tc\tAC?T\n", refusal: "line 3 … '?' at column 7"},
		{name: "another file after it", file: "S\tu\t" + long + "\n" + cleanFASTA, refusal: "line 2: expected a line of GFA"},
		{name: "some other table", file: "S\tsmall\tshirt\nM\tmedium\tshirt\n", text: "bytes in=S\tsmall\tshirt\nM\tmedium\tshirt\n"},
	})
}

func TestStandIns(t *testing.T) {
	for what, files := range map[string][]string{
		"a list of paths": {"a.fa\nb.fna.gz\n", "/data/my genomes/a\r\n# old\r\n./b\r\n", "../ref/hg38.fa", "genes.ffn\n", `C:\data\a.seq`, strings.Repeat("genomes/a.fa\n", chunkSize/10)},
		"names and paths": {"K12\tk12.fa\nO157\td/o157.fa.gz\n", "sample,fasta\nK12,k12.fna\n"},
		"web addresses":   {"https://example.org/a.fa.gz\n"},
		"accessions":      {"NC_000913.3\nGCF_000005845.2\nSRR1234567\n"},
		"a web page":      {"<!DOCTYPE html>\n<html lang=en\n>\n", "\n<html><head><title>404</title>", "<?xml version=\"1.0\"?>\n<!DOCTYPE HTML PUBLIC>"},
		"XML":             {"<?xml version=\"1.0\"?>\n<Error><Code>NoSuchKey</Code></Error>", "<Error><Code>AccessDenied</Code>"},
		"JSON":            {`{"error":"API rate limit exceeded"}`, "[\n {\n  \"id\": 1"},
		"an error message": {
			"404: Not Found", "Not Found\n", "Error: F a i l e d  to understand id\n", "[E::fai_build3_core] Failed to open x\n", "Usage: seqtk seq [options]\n",
			"Traceback (most recent call last):\n", "sh: 1: samtools: not found\n", "cat: a: No such file or directory\n", "--2024-01-02 10:00:00--  x\n",
		},
		".fai index":        {"chr1\t1000\t6\t60\t61\nchr2\t50\t1030\t60\t61\n"},
		"names and lengths": {"chr1\t1000\nchr2\t50"},
		"such as BED":       {"track name=x\nchr1\t10\t20\tgene\n"},
		"VCF":               {"##fileformat=VCFv4.2\n#CHROM\tPOS\n", strings.Repeat("##fileformat=VCFv4.2\n", 3) + "chr1\t5\t.\tA\tC\n"},
		"GTF":               {"#!genome-build x\n" + strings.Repeat("1\tx\texon\t1\t9\t.\t+\t.\tgene_id \"g\";\n", chunkSize/20)},
		"AGP":               {"s1\t1\t100\t1\tW\tc1\t1\t100\t+\n"},
		"PAF":               {"q\t100\t0\t90\t+\tt\t200\t5\t95\t88\t90\t60\n"},
		"SAM":               {"r\t0\tchr1\t5\t60\t4M\t*\t0\t0\tACGT\tIIII\n"},
		"an alignment":      {"CLUSTAL W (1.83)\n\na ACGT\n", "# STOCKHOLM 1.0\na ACGT\n//\n", "#NEXUS\nbegin data;\n", " 2 10\na  ACGTACGTAC\nb  ACGTACGTAA\n"},
		"checksums":         {strings.Repeat("0f", 16) + "  a.fa.gz\n"},
		"zero bytes":        {strings.Repeat("\x00", 100), strings.Repeat("\x00", 2*chunkSize)},
		"git-annex":         {"../.git/annex/objects/Xq/3p/MD5E-s9--ab.fa"},
		"encrypted":         {"crypt4gh\x01\x00\x00\x00", "-----BEGIN PGP MESSAGE-----\n\nhQEM\n"},
		"DVC":               {"outs:\n- md5: ab\n  path: a.fa\n"},
		"a link":            {"!<symlink>a.fa\x00"},
		"macOS":             {"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X"},
	} {
		for _, file := range files {
			form{text: "bytes in=" + file, warning: "in: this looks like … " + what + " … Options.Alphabet = index.Bytes"}.check(t, read(t, plenty, Options{}, source("in", file)))
			if len(file) < chunkSize {
				form{text: "bytes in=" + file}.check(t, read(t, plenty, asBytes, source("in", file)))
			}
		}
	}
	const unknown = "Please log in.\nThank you."
	form{text: "bytes g.fa.gz=" + unknown, warning: `named like a sequence file, but starts with "Please log in."`}.
		check(t, read(t, plenty, Options{}, source("g.fa.gz", unknown)))
	for _, text := range []string{unknown, "mississippi", "It was an error to go.\nSo we stayed.\n", "Chapter 1\n\nEither/or, he said.\n", "1\t2\nthree\n", "package main\n"} {
		form{text: "bytes notes.txt=" + text}.check(t, read(t, plenty, Options{}, source("notes.txt", text)))
	}
}

func TestCircularRecords(t *testing.T) {
	const warning = `in: line 1: record "a" is circular … across its origin are not seen`
	genBank := func(name, shape string) string {
		return "LOCUS  " + name + " 4 bp DNA " + shape + " SYN\nORIGIN\n 1 acgt\n//\n"
	}
	checkForms(t, []form{
		{name: "GenBank", file: genBank("a", "circular"), text: "dna a=ACGT", warning: warning},
		{name: "linear", file: genBank("circular", "linear"), text: "dna circular=ACGT"},
		{name: "several", file: genBank("a", "circular") + genBank("b", "Circular"), text: "dna a=ACGT b=ACGT", warning: `"a", like 1 more, is circular`},
		{name: "EMBL", file: "ID   a; circular; DNA; 4 BP.\nSQ   x\n acgt 4\n//\n", text: "dna a=ACGT", warning: warning},
		{name: "Unicycler", file: ">a length=4 circular=true\nACGT", text: "dna a=ACGT", warning: warning},
		{name: "NCBI", file: ">a [topology=circular]\nACGT", text: "dna a=ACGT", warning: warning},
		{name: "not circular", file: ">a circular=false\nACGT", text: "dna a=ACGT"},
		{name: "GFF3", file: "a\tx\tregion\t1\t4\t.\t+\t.\tIs_circular=true\n>a\nACGT", text: "dna a=ACGT", warning: warning},
		{name: "for digests", file: genBank("a", "circular"), options: Options{NoCaveats: true}, text: "dna a=ACGT"},
	})
}

func TestAlternateContigs(t *testing.T) {
	var forms []form
	for name, pattern := range map[string]string{
		"chr1_KI270762v1_alt": "*_alt", "chr1_KN196472v1_fix": "*_fix", "chr6_cox_hap2": "chr*_*_hap[0-9]", "HLA-A*01:01:01:01": "HLA-*",
		"CHR_HSCHR6_MHC_COX_CTG1": "*HSCHR*", "HG1287_PATCH": "*_PATCH",
	} {
		file := ">chr1\nAC\n>" + name + "\nGT\n"
		forms = append(forms,
			form{name: name, file: file, text: "dna chr1=AC " + name + "=GT", warning: `line 3 … alternate or patch contig … Options.Exclude = {"` + pattern + `"}`},
			form{name: "as advised", file: file, options: excluding(pattern), text: "dna chr1=AC"})
	}
	checkForms(t, append(forms,
		form{name: "two kinds", file: ">1\nA\n>x_alt\nC\n>y_alt\nG\n>z_fix\nT", text: "dna 1=A x_alt=C y_alt=G z_fix=T", warning: `like 2 more … {"*_alt", "*_fix"}`},
		form{name: "RefSeq", file: ">NC_1\nA\n>NT_2 GRCh38 alternate locus group ALT_REF_LOCI_1\nC", text: "dna NC_1=A NT_2=C", warning: `"NT_2" … Options.Exclude`},
		form{name: "2bit", file: twoBitFile(binary.BigEndian, 0, "1", "A", "x_alt", "C"), text: "dna 1=A x_alt=C", warning: `"x_alt"`},
		form{name: "other contigs", file: ">chr1_KI270706v1_random\nA\n>chrUn_x\nC\n>s_altum\nG", text: "dna chr1_KI270706v1_random=A chrUn_x=C s_altum=G"},
		form{name: "nothing else", file: ">HLA-A\nA\n>HLA-B\nC", text: "dna HLA-A=A HLA-B=C"},
		form{name: "protein", file: ">p\nMK\n>p_alt\nME", options: Options{Alphabet: index.Protein}, text: "protein p=MK p_alt=ME"},
	))
}

func TestAnEntryIsNotNamedByItsACLine(t *testing.T) {
	checkForms(t, []form{
		{name: "UniProt", file: "ID   CYC_TEST   Reviewed;   3 AA.\nAC   P00001; Q1;\nSQ   SEQUENCE   3 AA;\n     MKE\n//\n", text: "protein CYC_TEST=MKE"},
		{name: "old EMBL", file: "ID   TESTX  standard; DNA; 4 BP.\nAC   X00001;\nSQ   x\n acgt 4\n//\n", text: "dna TESTX=ACGT"},
	})
}
