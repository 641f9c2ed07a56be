package seqfile

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"
)

const cleanFASTQ = "@a one\nACGTACGTACGGTT\n+\nIIIIIIIIIIIIII\n@b\nTTGA\n+b\n@+>I\n"

func TestFASTQ(t *testing.T) {
	checkForms(t, []form{
		{name: "clean", file: cleanFASTQ, text: cleanText},
		{name: "CRLF and no last line end", file: strings.ReplaceAll(strings.TrimSpace(cleanFASTQ), "\n", "\r\n"), text: cleanText},
		{name: "wrapped", file: "# run 1\n@a\nACGTACG\nTACGGTT\n+\n@IIIII\n+IIIII \n#I\n\n@b\nTT\nGA\n+\nIIII\n\n", text: cleanText},
		{name: "empty reads", file: "@a\n\n+\n\n@b\n+\n@c\nAN\n+\n!!\n", text: "dna a= b= c=A_"},
		{name: "another name after +", file: "@a\nAC\n+x\nII\n", text: "dna a=AC", warning: "line 3 … another name"},
		{name: "title", file: "Run 1\n" + cleanFASTQ, refusal: "text above what looks like FASTQ"},
		{name: "short quality", file: "@a\nACGT\n+\nIII\n@b\nAC\n+\nII\n", refusal: `line 4: record "a": the qualities do not match … 4 letters`},
		{name: "long quality", file: "@a\nACGT\n+\nIIIII\n", refusal: "line 4 … do not match"},
		{name: "blank in quality", file: "@a\nACGT\n+\nII II\n", refusal: "line 4 … a blank"},
		{name: "two qualities", file: "@a\nAC\n+\nII\n+\nII\n", refusal: "line 5: expected a FASTQ header"},
		{name: "no + line", file: "@a\nACGT\n@b\nACGT\n+\nIIII\n", refusal: `line 3: record "a": expected sequence or a '+' line`},
		{name: "colour space", file: "@a\nT0123\n+\nIIIII\n", refusal: "line 2 … '0' at column 2"},
		{name: "cut in the sequence", file: "@a\nACG", refusal: "cut short"},
		{name: "cut in the quality", file: "@a\nACGT\n+\nII", refusal: "after 2 qualities for 4 letters"},
	})
}

const cleanGenBank = `LOCUS       FIRST                     14 bp    DNA     linear   SYN 01-JAN-2000
DEFINITION  A test, of no
            ORIGIN in particular.
ACCESSION   AB000001
VERSION     AB000001.2  GI:1
FEATURES             Location/Qualifiers
     CDS             1..12
                     /translation="TYVR"
ORIGIN      5 bp upstream of nothing
        1 acgtacgtac ggtt
//
LOCUS       second 4 bp
ACCESSION   unknown
VERSION     .
ORIGIN
        1 ttna
//
`

const cleanEMBL = `ID   X00001; SV 3; linear; mRNA; STD; PLN; 14 BP.
XX
DE   A test
SQ   Sequence 14 BP; 3 A; 3 C; 4 G; 4 T; 0 other;
     acgtacgtac ggtt                                                      14
//
ID   OLDSTYLE   standard; DNA; FUN; 4 BP.
SV   U00002.1
SQ   Sequence 4 BP;
     ttna                                                                  4
//
`

func TestFlatFiles(t *testing.T) {
	const text = "dna AB000001.2=ACGTACGTACGGTT second=TT_A"
	edit := func(old, new string) string { return strings.Replace(cleanGenBank, old, new, 1) }
	upTo := func(end string) string { return cleanGenBank[:strings.Index(cleanGenBank, end)] }
	checkForms(t, []form{
		{name: "GenBank", file: cleanGenBank, text: text},
		{name: "GenBank with CRLF", file: "\ufeff" + strings.ReplaceAll(cleanGenBank, "\n", "\r\n\r\n"), text: text},
		{name: "EMBL", file: cleanEMBL, text: "dna X00001.3=ACGTACGTACGGTT U00002.1=TT_A"},
		{name: "UniProt", file: "ID   TEST_HUMAN   Reviewed;   4 AA.\nSQ   SEQUENCE   4 AA;\n     GATN\n//\n", text: "protein TEST_HUMAN=GATN"},
		{name: "GenPept", file: "LOCUS       P1 4 aa\nACCESSION   NP_1\nORIGIN\n 1 mkga\n//\n", text: "protein NP_1=MKGA"},
		{name: "release header", file: "GBSYN1.SEQ  Data Bank\n\n  2 loci\n\n" + cleanGenBank, text: text, warning: "line 1: skipped"},
		{name: "a part of an entry", file: edit("AB000001\n", "AB000001 REGION: 5..18\n"), text: text, warning: "line 4 … a part of AB000001"},
		{name: "no closing mark", file: strings.TrimSuffix(cleanGenBank, "//\n"), text: text, warning: "closing // is missing"},
		{name: "contig", file: "LOCUS       C 5 bp\nCONTIG      join(A.1:1..5)\n//\n", text: "dna C=_____", warning: "has no sequence"},
		{name: "contig past the limit", file: "LOCUS       C 1099511627776 bp\nCONTIG      gap()\n//\n", refusal: "2^40"},
		{name: "cut in the sequence", file: upTo(" ggtt"), refusal: `record "AB000001.2": the sequence has 10 letters, but line 1 says 14`},
		{name: "cut in the features", file: upTo("     CDS"), refusal: "has no sequence"},
		{name: "cut with no length", file: "LOCUS       A\nORIGIN\n 1 acgt", refusal: "without the closing //"},
		{name: "saved without sequence", file: upTo("ORIGIN      5") + "//\n", refusal: "has no sequence"},
		{name: "edited", file: edit("ggtt", "ggtta"), refusal: "15 letters, but line 1 says 14"},
		{name: "bad character", file: edit("ggtt", "gg?t"), refusal: "line 10 … '?' at column 24"},
		{name: "FASTA joined on", file: cleanGenBank + cleanFASTA, refusal: `line 18: expected the LOCUS line … ">a"`},
	})
}

func TestContigsAreCountedNotListed(t *testing.T) {
	const rest = " 2 bp\nCONTIG      gap()\n//\n"
	got := read(t, plenty, Options{}, source("in", "LOCUS       A"+rest+"LOCUS       B"+rest+"LOCUS       C"+rest))
	form{text: "dna A=__ B=__ C=__", warning: `in: line 1: "A" only refers … 3 entries in all`}.check(t, got)
	if n := strings.Count(got.warnings, "\n"); n != 2 {
		t.Errorf("%d warnings: %s", n, got.warnings)
	}
}

// twoBitFile writes names and sequences, given in turn, as UCSC describes.
func twoBitFile(order binary.AppendByteOrder, version uint32, records ...string) string {
	words := func(b []byte, values ...int) []byte {
		for _, v := range values {
			b = order.AppendUint32(b, uint32(v))
		}
		return b
	}
	file := words(nil, 0x1a412743, int(version), len(records)/2, 0)
	offset := len(file)
	for r := range slices.Chunk(records, 2) {
		offset += 1 + len(r[0]) + 4<<version
	}
	var body []byte
	for r := range slices.Chunk(records, 2) {
		if file = append(append(file, byte(len(r[0]))), r[0]...); version == 0 {
			file = words(file, offset+len(body))
		} else {
			file = order.AppendUint64(file, uint64(offset+len(body)))
		}
		var starts, sizes []int
		packed := make([]byte, (len(r[1])+3)/4)
		for i, c := range []byte(r[1]) {
			if c != 'N' {
				packed[i/4] |= byte(strings.IndexByte("TCAG", c)) << (6 - i%4*2)
			} else if i > 0 && r[1][i-1] == 'N' {
				sizes[len(sizes)-1]++
			} else {
				starts, sizes = append(starts, i), append(sizes, 1)
			}
		}
		mask := []int{1, 0, len(r[1]), 0} // All is lower case; then the reserved word.
		body = append(words(body, slices.Concat([]int{len(r[1]), len(starts)}, starts, sizes, mask)...), packed...)
	}
	return string(file) + string(body)
}

func TestTwoBit(t *testing.T) {
	long := strings.Repeat("GATNC", 3270) + strings.Repeat("N", 20_000) + "ACG"
	var forms []form
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		for version := range uint32(2) {
			forms = append(forms, form{
				name: order.String(), file: twoBitFile(order, version, "a", "NNACGTNTN", "empty", "", "long", long),
				text: "dna a=__ACGT_T_ empty= long=" + strings.ReplaceAll(long, "N", "_"),
			})
		}
	}
	file := twoBitFile(binary.LittleEndian, 0, "a", "ACNNT", "b", "GG")
	for n := 4; n < len(file); n++ {
		forms = append(forms, form{name: "cut", file: file[:n], refusal: "cut short"})
	}
	checkForms(t, append(forms,
		form{name: "directory out of order", file: file[:16] + file[22:28] + file[16:22] + file[28:], text: "dna a=AC__T b=GG"},
		form{name: "one record twice", file: file[:24] + file[18:22] + file[28:], refusal: "overlaps"},
		form{name: "gap past the end", file: file[:40] + "\x04" + file[41:], refusal: `record "a" … a run of N ends at 6, past the length 5`},
		form{name: "version 2", file: file[:4] + "\x02" + file[5:], refusal: "version 2"},
		form{name: "a byte too many", file: file + "\n", text: "dna a=AC__T b=GG"},
		form{name: "joined", file: file + file, refusal: "follow the last record"},
		form{name: "no records", file: twoBitFile(binary.BigEndian, 0), refusal: "no records"},
	))
}
