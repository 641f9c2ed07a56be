package region

import (
	"strings"
	"testing"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// tabs writes a table with | for its tabs.
func tabs(lines ...string) string {
	return strings.ReplaceAll(strings.Join(lines, "\n")+"\n", "|", "\t")
}

const doubted = "?in: … --region-format"

// headedTables has, for each tool, a header and a row as it writes them, and
// what that row means. Most are about the positions 101 to 160, or 110.
var headedTables = []struct{ file, want string }{
	{"#name|start|end|repeat_start|repeat_end|length|label\na|110|110|101|160|60|x\\\\y", `a 109 110 x\y`},
	{"#name|start|end|unique_start|unique_end|length\na|101|160|.|.|0", "a 100 160"},
	{"#name|repeat_start|repeat_end\na|101|160", "a 100 160"},
	{"#name|start|end|length\na|101|160|60", "a 100 160"},
	{"#query|sites|sites_0\na|2|2", "!!in: line 1: … counts, from lrindex locate --count"},

	{"#chrom1|start1|end1|chrom2|start2|end2|name\na|100|160|b|10|20|sv", "a 100 160 sv&b 10 20 sv"},
	{"chr1|x1|x2|chr2|y1|y2\na|100|160|b|10|20", "a 100 160&b 10 20"},
	{"#CHROM_A|START_A|END_A|CHROM_B|START_B|END_B|ID\na|100|160|.|-1|-1|7", "a 100 160 7"},
	{" CHR_A   BP_A SNP_A CHR_B  BP_B SNP_B  R2 \n   a  110 rs1  b  120 rs2 0.5 ", "a 109 110&b 119 120"},
	{"CHR|POS1|POS2|N_CHR|R^2\na|110|120|40|0.5", "a 109 110&a 119 120"},

	{"#bin|name|chrom|strand|txStart|txEnd\n585|NM_1|a|+|100|160", "a 100 160 NM_1"},
	{"chr|start1|end1|start2|end2\na|100|160|5|9", "a 100 160 5&" + doubted},
	{"chr,start (1-based),end\na,101,160", "a 100 160"},
	{"# [1]CHROM|[2]POS0|[3]END0\na|100|159", "a 100 160"},
	{"# [1]CHROM [2]POS0 [3]END\na 100 160", "a 100 160"},
	{"#[1]CHROM|[2]POS0|[3]DP\na|109|300", "a 109 110"},
	{"REF|POS|COV|A|C\na|109|300|0|300", "a 109 110"},
	{"#CHROM|POS|END\na|101|160", "a 100 160"},
	{"# [1]CHROM|[2]POS|[3]END|[4]ID\na|101|160|rs1", "a 100 160 rs1"},
	{"CHROM|POS|TYPE|END\na|110|SNP|NA", "a 109 110"},
	{"#CHROM|POS|1.bam|2.bam\na|110|300|400", "a 109 110"},
	{"#CHROM|POS|7\na|110|300", "a 109 110"},
	{"CHROM|POS|N_ALLELES|N_CHR|{ALLELE:FREQ}\n1|1|2|120|C:0.5|A:0.5", "1 0 1"},
	{"CHROM|POS|REF|ALT|gene|start|end\na|110|AC|A|g|1|900", "a 109 111"},
	{" CHR   SNP    BP  A1   P\n   1   rs1   110   A  0.1", "1 109 110 rs1"},
	{"rsid,chromosome,position\nrs1,a,110", "a 109 110 rs1"},
	{"\"CHR\" \"BP\"\n\"1\" \"a\" 110", "a 109 110"},
	{"@HD|VN:1.6\nCONTIG|POSITION|REF_COUNT\na|110|300", "a 109 110"},

	{"#rname|startpos|endpos|numreads|covbases\na|101|160|9|60", "a 100 160"},
	{"#CHROM|FROM|TO|TAG\na|101|160|x", "a 100 160"},
	{"# The command line was:|x\n# RG|[2]Sample|[3]Chromosome|[4]Start|[5]End|[6]Length (bp)|[7]Number of markers\nRG|s|a|101|160|60|3", "a 100 160"},
	{"CHROM|BIN_START|BIN_END|N_VARIANTS|PI\na|101|160|3|0.1", "a 100 160"},
	{"CHROM|AUTO_START|AUTO_END|MIN_START\na|101|160|90", "a 100 160"},
	{"CHROM|BIN_START|N_SNPS|TajimaD\na|0|9|4.06", "!!in: line 1: … without their ends, from vcftools"},
	{" FID IID CHR SNP1 SNP2 POS1 POS2 KB\n s s a rs1 rs2 101 160 0.06", "a 100 160"},
	{"CONTIG|START|END|COUNT\na|101|160|7", "a 100 160"},
	{"@SQ|SN:a|LN:5000\ncontig|start|stop\na|101|160", "a 100 160"},
	{"seqID|patternName|pattern|strand|start|end\na|p|ACG|+|101|160", "a 100 160 p"},
	{"  SW  perc perc perc query  position in query  matching repeat\nscore div. del. ins. sequence begin end (left) repeat class/family begin end (left) ID\n\n" +
		" 250 9.1 0.0 2.5 a 101 160 (4840) C AluY SINE/Alu (3) 308 249 1", "a 100 160 AluY"},
	{"#version 2.4\nHugo_Symbol|Center|Chromosome|Start_Position|End_Position\nTP53|.|a|110|110", "a 109 110 TP53"},
	{"Chr|Start|End|Ref|Alt|Func.refGene\na|110|110|A|G|exonic", "a 109 110"},
	{"AnnotSV_ID|SV_chrom|SV_start|SV_end\nsv|a|101|160", "a 100 160 sv"},
	{"Gene stable ID,Chromosome/scaffold name,Gene start (bp),Gene end (bp)\ng,a,101,160", "a 100 160 g"},
	{"refsnp_id|chr_name|chrom_start|chrom_end|allele\nrs1|a|110|110|A/G\nrs2|a|120|122|ACG/-", "a 109 110 rs1&a 119 122 rs2"},
	{"Variant name,Chromosome/scaffold name,Chromosome/scaffold position start (bp),Chromosome/scaffold position end (bp)\nrs1,a,110,110", "a 109 110 rs1"},
	{"Exon region start (bp)|Exon region end (bp)|Chromosome/scaffold name\n101|160|a", "a 100 160"},
	{"chromosome_name|transcript_start|transcript_end\na|101|160", "a 100 160"},
	{"chromosome_name|start|end\na|101|160", "a 100 160"},
	{"chrom|chrom_start|chrom_end\na|100|160", "a 100 160&" + doubted},
	{"chr_name|chromStart|chromEnd\na|100|160", "a 100 160"},
	{"GeneID|Chr|Start|End|Strand\ng|a|101|160|+", "a 100 160 g"},
	{"## VEP\n#Uploaded_variation|Location|Allele\nrs1|a:101-160|G", "a 100 160 rs1"},
	{"Locus|Total_Depth\na:110|300", "a 109 110"},

	{"chromosome|start|end|gene|log2\na|100|160|g|0.1", "a 100 160 g"},
	{"ID|chrom|loc.start|loc.end|num.mark\ns|a|101|160|9", "a 100 160 s"},
	{"Chromosome|Start|End|Num_Probes|Segment_Mean\na|101|160|9|0.1", "a 100 160"},
	{"chr|start|end|s1.copy.number|s1.logR_Copy_Number\na|101|160|2|2.1", "a 100 160"},
	{"chr|start|end|s.copy.number|s.event|s.logR|s.subclone.status\na|1|200|2|NEUT|0.1|0\na|201|400|2|NEUT|0|0", "a 0 200&a 200 400"},
	{"sample|chr|start|end|event|copy.number|bins|median\ns|a|101|160|NEUT|2|1|0", "a 100 160"},
	{"feature|chromosome|start|end|s1\nbin|a|101|160|9", "a 100 160 bin&?in: … QDNAseq … 1-based"},
	{"sample|chr|startpos|endpos|nMajor|nMinor\ns|a|101|160|2|1", "a 100 160"},
	{"chromosome|start|end|copyNumber|bafCount\na|101|160|2.1|9", "a 100 160"},
	{"chrom|chr_start|chr_stop|num_positions\na|101|160|60", "a 100 160"},
	{"Sample|Chromosome|Start_Position.bp.|End_Position.bp.\ns|a|101|160", "a 100 160"},
	{"Chromosome|Start|Ratio|MedianRatio\na|1|2|2", "!!in: line 1: … from Control-FREEC"},

	{"seqnames|start|end\na|101|160", "a 100 160&?in: … GRanges … 1-based … --region-format"},
	{"#Chr|Start|Stop|pos\na|100|160|130", "a 100 160 130"},
	{"#1_usercol|2_usercol|3_usercol|4_pct_at\na|100|160|0.4", "a 100 160 0.4"},
	{"gene|chr|start|end\ng|a|100|160", "a 100 160&?in: … not BED's … as BED … --region-format"},
	{"seqId|guideId|chrom|start|end\ninput1|12rev|a|101|123", "a 101 123&" + doubted},
	{"chrom|contig|start0|end\na|ctg7|100|160", "a 100 160"},
	{"icgc_mutation_id|chromosome|chromosome_start|chromosome_end\nMU1|a|160|160", "!!in: line 2: … column 2 … --region-columns"},
	{"id,gene,where,lo,hi\nMU1,g,1,160,160", "!!in: line 2: … column 3 … --region-columns"},
	{"name|end|start0|chrom\nx|160|100|a", "a 100 160 x"},
	{"#contig|begin|end\na|100|160", "a 100 160&" + doubted},
	{"#name|start|end\na|100|160", "a 100 160&" + doubted},
	{"#name|start|end|length\na|5|5|0", "a 4 6 0&?in: … not BED's … 1 row"},
	{"#chr|left|right\na|100|160", "a 100 160&?in: line 1 … unknown header … --region-format"},
	{"target|left|right\na|100|160", "a 100 160&" + doubted},
	{"#target|left|right\na|100|160", "a 100 160&" + doubted},
	{"# chr left right\na|100|160", "a 100 160&" + doubted},
	{"chr|first position|last position\na|100|160", "a 100 160&" + doubted},
	{"#chr|left|right|pos\na|100|160|130", "a 129 130&" + doubted},
	{"# chr pos\na|110|300", "a 109 110&" + doubted},
	{"# chr pos depth\na|110|300", "a 109 110&" + doubted},
}

func TestAHeaderDecidesHowATableCounts(t *testing.T) {
	for _, c := range headedTables {
		checkFile(t, tabs(c.file), strings.Split(c.want, "&")...)
	}
}

// A dialect that an earlier one hides, or that is misspelled, would never match.
func TestEveryDialectHasATable(t *testing.T) {
	matched := map[*dialect]bool{}
	d := detector{source: &source{file: new(table.File)}}
	for _, c := range headedTables {
		for line := range strings.Lines(tabs(c.file)) {
			if h := d.parseHeader([]byte(strings.TrimSpace(line))); h != nil {
				matched[h.dialect] = true
			}
		}
	}
	for i := range dialects {
		if !matched[&dialects[i]] {
			t.Errorf("no table has the dialect %+v", dialects[i])
		}
	}
}

func TestCommentsThatAreNoHeaders(t *testing.T) {
	for _, comment := range []string{
		"# my three peaks", "# chr position of each peak", "# chromosome and position", "#a|1|2", "#version|1.2|beta", "#|a note",
		"# by location, then size", "# the region|kept", "#region|a:1-500", "# chrom, chromStart, chromEnd", "#chrom start end",
	} {
		checkFile(t, tabs(comment, "a|100|160"), "a 100 160")
	}
	checkFile(t, tabs("#a|x|5|chromosome|position", "a|1|2"), "a 1 2")
	checkFile(t, tabs("#chrom|pos", "a:110"), "a 109 110")
	checkFile(t, tabs("note,chrom,start0,end", "chromosome position,a,100,160"), "a 100 160")
}

func TestJoinedTablesKeepTheirOwnCounting(t *testing.T) {
	checkFile(t, tabs("a|1|2", "#a|comment", "#CHROM|POS|END", "a|1|2", "#CHROM|POS|END", "a|3|4", "#chrom|chromStart|chromEnd", "a|1|2"),
		"a 1 2", "a 0 2", "a 2 4", "a 1 2")
}

func TestTitles(t *testing.T) {
	for _, title := range []string{"Peaks", "Table 1", "Supplementary Table 2", "My peaks||", "\"Peaks, filtered\"\nSaved 2024-01-02\n", "a and b", "Chromosome position of peaks"} {
		checkFile(t, tabs(title, "chrom|start|end", "a|100|160"), "a 100 160", "?in: line 1: skipped … title")
		checkFile(t, tabs(title, "#CHROM|POS", "a|110"), "a 109 110", "?in: line 1: skipped … title")
	}
	checkFile(t, "Peaks,,\n,,\nchr,start1,end\na,101,160\n", "a 100 160", "? … title")
	checkFile(t, "My calls\n"+vcfHeader+variant("5", "A", "C", "."), "a 4 5 v", "? … title")
	checkFile(t, tabs("My sites", "a|110|A|G"), "a 109 110", "? … title", doubted)
	checkFile(t, "My list of peaks\na:5\n", "a 4 5", "? … title")
	for _, title := range []string{"My list of peaks", "Peaks", "Table 1", "Chromosome position of peaks", "V1|V2|V3"} {
		checkFile(t, tabs(title, "a|100|160"), "a 100 160", "?in: line 1 … title … as BED … --region-format")
	}

	// A bad row is no title, and neither is all of a file.
	checkFile(t, tabs("c|110", "a|110"), "!in: line 1: there is no record … ", "a 109 110")
	checkFile(t, tabs("a|x|y", "a|1|2"), "!in: line 1: … is not a row of", "a 1 2")
	checkFile(t, "c\n", "!in: line 1: there is no record … ")
	checkFile(t, "Dear colleague\n", "!!in: line 1: … is not a row of")
	checkFile(t, strings.Repeat("Dear colleague\n", maxHeld+1)+"a\t1\t2\n", "!!in: line 1: … is not a row of")
}
