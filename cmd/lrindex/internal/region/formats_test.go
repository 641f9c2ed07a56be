package region

import (
	"strings"
	"testing"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

func TestTablesThatShowHowTheyCount(t *testing.T) {
	for _, file := range []string{
		"chrom,chromStart,chromEnd,name\na,0,10,\"x,\"\"y\"\"\"\n,,,\nb,\"1,000\",2e3,\n",
		"sep=;\nName;Chromosome;Start (1-based);End\n\"x,\"\"y\"\"\";a;1;10\n;b;1001;2000\n",
		"\"\",\"seqnames\",\"start\",\"end\",\"width\",\"name\"\n\"1\",\"a\",1,10,10,\"x,\"\"y\"\"\"\n\"2\",\"b\",1001,2000,1000,\"\"\n",
		"\"seqnames\" \"start\" \"end\" \"width\" \"id\"\n\"1\" \"a\" 1 10 10 \"x,\"\"y\"\"\"\n\"2\" \"b\" 1001 2000 1000 \"\"\n",
		"seqnames\tstart\tend\twidth\tname\na\t1\t10\t10\tx,\"y\"\nb\t1001\t2000\t1000\n",
		"chr,start,end,length,name\na,0,10,10,\"x,\"\"y\"\"\"\nb,1000,2000,1000\n",
		"#bin\tchrom\tchromStart\tchromEnd\tname\n585\ta\t0\t10\tx,\"y\"\n585\tb\t1000\t2000\n",
	} {
		checkFile(t, file, `a 0 10 x,"y"`, "b 1000 2000")
	}
	checkFile(t, "chr\tstart\tend\twidth\na\t1\t10\t10\n", "a 0 10", "?in: line 2: … 1-based")
	checkFile(t, "chr,start,end,width\na,1,10,10\na,1,10,9\n", "a 0 10", "!in: line 3: the width … ")
	checkFile(t, "chr,start0,end\na,1,200,1,300\n", "!in: line 2: … need quotes")
}

func TestHeaderInAComment(t *testing.T) {
	checkFile(t, "#seqnames\tstart\tend\twidth\na\t1\t10\t10\n", "a 0 10")
	checkFile(t, "# chr start end length\n# note\na\t1\t10\t10\n", "a 0 10", "?in: line 3: … 1-based")
	checkFile(t, "#seqnames\tstart\tend\twidth\na\t1\t10\t9\n", "a 1 10 9")
	checkFile(t, "# chrom, start, end, length\na\t1\t10\t500\n", "a 1 10 500")
}

func TestTablesThatDoNot(t *testing.T) {
	for _, file := range []string{
		"a,1,10\n", "a;1;10\n", "\"a\"\t1\t10\n", "\"a\" 1 10\n", "\"1\" \"a\" 1 10\n", "\"a\",\"1\",\"10\"\n", "my file,1,10\n",
		"chrom,start,end\na,1,10\n", "\"chrom\"\t\"start\"\t\"end\"\n\"a\"\t1\t10\n",
		"\"V1\",\"V2\",\"V3\"\n\"a\",1,10\n", "chr\tstart\tend\n1\ta\t1\t10\n",
		"chr\tstart\tend\n1\t1\t5\t10\n",
		"Chr\tStart\tEnd\tRef\tAlt\na\t10\t10\tA\tG\n", "a\t10\t12\tACG\t-\n", "a 10 10 A G\n",
	} {
		got := transcript(t, strings.NewReader(file), 1)
		if len(got) == 0 || !matches(got[len(got)-1], "!!in: line … count from 0 or from 1 … chromStart") {
			t.Errorf("%q: %q", file, got)
		}
	}
	checkFile(t, "a\t100\t2345\tA\tG\t.\t.\t.\n", "!!in: line 1: this could be BED … ")
	checkFile(t, "a\t100\t101\tA\tG\n", "a 100 101 A")
	checkFile(t, "chr\tstart\tend\tref\talt\na\t9\t12\tACG\t-\n", "a 9 12 ACG")
	checkFile(t, "chrom\tchromStart\tchromEnd\tref\talt\na\t9\t10\tAC\tA\n", "a 9 10 AC")
}

const vcfHeader = "##fileformat=VCFv4.3\n##contig=<ID=a>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"

func variant(pos, ref, alt, info string) string {
	return strings.Join([]string{"a", pos, "v", ref, alt, ".", ".", info, "GT", "0/1\n"}, "\t")
}

func TestVCF(t *testing.T) {
	for _, c := range []struct{ ref, alt, info, want string }{
		{"A", "T,G", ".", "a 99 100 v"},
		{"ACGT", "A", "SVLEN=-3", "a 99 103 v"},
		{"a", "ACGT", "END=500;SVLEN=3", "a 99 100 v"},
		{"A", "<DEL>", "CIEND=-5,5;SVEND=7;END=200", "a 99 200 v"},
		{"A", "<DEL:ME:ALU>", "SVLEN=-50", "a 99 150 v"},
		{"A", "<INV>", "SVLEN=0;END=300", "a 99 300 v"},
		{"A", "<CN0>", "END=.;SVLEN=9", "a 99 109 v"},
		{"A", "<INS>,<DUP:TANDEM>,<DEL>", "SVLEN=900,70,-20", "a 99 170 v"},
		{"A", "T,<NON_REF>", "END=120", "a 99 120 v"},
		{"A", "<*>", "SVLEN=50", "a 99 100 v"},
		{"A", ".", "END=120", "a 99 120 v"},
		{"A", "<INS:ME>", "END=400;SVLEN=300", "a 99 100 v"},
		{"A", "<NUMT>", "SVTYPE=INS;END=400", "a 99 100 v"},
		{"A", "<DEL:ME:ALU>", "SVTYPE=ALU;END=400", "a 99 400 v"},
		{"A", "<DUP>", "SVTYPE=INS;SVLEN=50", "a 99 150 v"},
		{"A", "<INS:ME:ALU>", "SVTYPE=DEL;END=400", "a 99 100 v"},
		{"A", "<TRA>", "CHR2=b;END=7", "a 99 100 v"},
		{"A", "A[b:7[", "END=900", "a 99 100 v"},
		{"A", "]<ctg>:7]A", "END=900", "a 99 100 v"},
		{"A", "<DEL>", "END=7", "!in: line 4: END 7 is before POS 100"},
		{"A", "<DEL>", "END=5001", "! … length 5000"},
		{"A", "<DEL>", "SVLEN=long", `! … SVLEN "long" is not a number`},
		{".", "A", ".", `! … REF "." is not a run of bases`},
		{"A,C", "T", ".", "! … not a run of bases"},
	} {
		checkFile(t, vcfHeader+variant("100", c.ref, c.alt, c.info), c.want)
	}
	checkFile(t, variant("100", "AC", "A", "."), "a 99 101 v")
	checkFile(t, "#CHROM\tPOS\tID\tREF\tALT\na\t100\t2345\tA\tG\n", "a 99 100 2345")
	checkFile(t, vcfHeader+variant("9", "A", "<DEL>", "."), "a 8 9 v", "? … neither END nor SVLEN")
	checkFile(t, vcfHeader+"a\t9\tv\tA\t<DEL>\n", "a 8 9 v", "? … neither END nor SVLEN")
	checkFile(t, vcfHeader+variant("0", "N", ".[b:1[", ".")+variant("5001", "N", "]b:1].", ".")+variant("5001", "A", "C", "."),
		"a 0 1 v", "a 4999 5000 v", "! … past the end", "? … telomere")
	checkFile(t, vcfHeader+"a 100 . A G\n", "! … tabs")
}

func feature(name, start, end, attributes string) string {
	return strings.Join([]string{name, "some source", "gene", start, end, ".", "+", ".", attributes + "\n"}, "\t")
}

func TestGFF(t *testing.T) {
	rows := feature("a", "1", "10", "geneID=no;ID=g%3B1%;Name=x") + "###\n" + feature("x%3Dy", "7", "7", "Parent=g") +
		feature("5%25", "2", "3", `transcript_id "t 1"; gene_id "g 2";`)
	for _, file := range []string{
		rows, "##gff-version 3\n" + rows + "##FASTA\n>a\nACGT\n" + rows, "#!genome-build 1\ntrack name=x\n" + rows + ">a\nACGT\n",
	} {
		checkFile(t, file, "a 0 10 g;1%", "x=y 6 7", "5%25 1 3 g 2")
	}
	checkFile(t, "##gff-version 3\na . gene 1 10 . + . ID=x\n"+feature("a", "0", "5", ".")+feature("a", ".", "5", "."),
		"!in: line 2: … tabs", "!in: line 3: … 1-based", "!in: line 4: … not a number")
	checkFile(t, "a\t.\tgene\t1\t10\t.\t+\t.\n", "a 0 10")
}

func TestBlocksOfReference(t *testing.T) {
	block := func(alt, info, samples string) string {
		return vcfHeader + tabs("a|100|v|A|"+alt+"|.|.|"+info+"|"+samples)
	}
	checkFile(t, block("<*>", ".", "GT:LEN|0/0:14"), "a 99 113 v")
	checkFile(t, block("C,<NON_REF>", "END=105", "GT:LEN:DP|0/0:.:90|0/0|0/0:20:90|0/0:3"), "a 99 119 v")
	checkFile(t, block("<*>", "END=150", "LEN|14"), "a 99 150 v")
	checkFile(t, block("C", ".", "GT:LEN|0/1:14"), "a 99 100 v")
	checkFile(t, block("<*>", ".", "GT:SVLEN|0/0:14"), "a 99 100 v")
	checkFile(t, block("<*>", ".", "GT:LEN|0/0:x"), `! … LEN "x" is not a number`)
	checkFile(t, block("<*>", ".", "GT:LEN:DP"+strings.Repeat("|0/0:12:900", table.BufferSize/8)+"|0/0:30:900|0/0:2"), "a 99 129 v")
}

func TestFeaturesOnACircularRecord(t *testing.T) {
	circle := feature("a", "1", "5000", "Is_circular=true")
	checkFile(t, circle+feature("a", "4990", "5030", "ID=g")+feature("a", "5000", "5001", ".")+feature("a", "5010", "5020", "ID=e"),
		"a 0 5000", "a 4989 5000 g", "a 0 30 g", "a 4999 5000", "a 0 1", "a 9 20 e", "?in: line 2: … origin")
	checkFile(t, circle+feature("b", "4990", "5030", ".")+feature("a", "4990", "10001", ".")+feature("a", "0", "5030", "."),
		"a 0 5000", "!in: line 2: … past the end", "!in: line 3: … past the end", "!in: line 4: … 1-based")
	// The second piece starts a new batch, and keeps its decoded label.
	checkFile(t, circle+circle+feature("a", "4990", "5030", "ID=g%31")+feature("a", "1", "2", "ID=h%32"),
		"a 0 5000", "a 0 5000", "a 4989 5000 g1", "a 0 30 g1", "a 0 2 h2", "? … origin")
	checkFile(t, feature("a", "4990", "5030", "Is_circular=false"), "!in: line 1: … past the end")
}

func TestQuotesInAttributes(t *testing.T) {
	for attributes, label := range map[string]string{
		`gene_id "a;b"; transcript_id "t";`:       "a;b",
		`note "x; ID=foo"; gene_id "g"`:           "g",
		`note "x; gene_id y" ; gene_id "g";`:      "g",
		`note "a \"b\"; ID=foo"; gene_id "g";`:    "g",
		`Note="x;ID=foo";ID=g`:                    "g",
		`Note=the 5" end;ID=g;Name=the 3"`:        "g",
		`Note="unclosed;ID=g`:                     "g",
		`Note="unclosed;ID=g;Name="n"`:            "g",
		`tag "a" "b"; gene_id g; exon_number "1"`: "g",
	} {
		checkFile(t, feature("a", "1", "2", attributes), "a 0 2 "+label)
	}
}
