package region

// A dialect is a kind of header that is known, and what it shows about the table
// under it. Its columns are given as lists of headings, separated by spaces, of
// which any one will do. Headings are compared by their letters and digits: one
// written here in lower case matches in any case, and any other only as it is.
// One that starts with * matches the end of a heading, after a sample's name, and
// one with _ in it needs that too.
type dialect struct {
	writer string // who writes it

	name, start, end string   // The name is anyName if empty. Without an end, rows are positions.
	with             string   // a further column that the header must have
	leading          bool     // whether name, start and end must be the first three columns
	first            string   // the heading that the first column must have
	second           *dialect // of a row's second region
	label            string   // anyLabel if empty

	counts convention
	likely bool // whether counts is only usual, which earns a warning

	plainBED bool   // a spelling of BED's own header
	own      bool   // written by lrindex, so its text has backslash escapes
	ragged   bool   // Rows are longer than the header, and not by R's row names.
	byShape  bool   // The headings do not line up with the rows, so see shapes.
	refusal  string // what the table is, if it holds no regions
}

// The headings that many writers share.
const (
	bedName = "chrom chr chromosome chrname chromname"
	anyName = bedName + " seqnames seqname seqid contig scaffold genoname chromosomename chromosomescaffoldname" +
		" rname chrid chromid contigname"
	vagueName = "sequence seq record" // only where there is no anyName

	anyStart = "start begin beg from startpos startposition chrstart startbp posstart positionstart binstart windowstart regionstart"
	anyEnd   = "chromend txend genoend end stop to endpos endposition chrend chrstop chromstop endbp posend posto" +
		" positionend stoppos binend windowend regionend end0 end1 end0based end1based"
	anyPosition = "pos position bp genpos basepairlocation positionbp posbp chrpos pos1based position1based"

	anyLocus = "location locus region regions coordinates interval target" // holds region strings
	anyLabel = "name id label names snp rsid variantid markername geneid uploadedvariation"
	anyWidth = "width length"
	anyREF   = "ref refallele"
)

var bedDialect = dialect{writer: "BED", name: bedName, start: "start chrstart", end: "end stop chrend chromend", leading: true, plainBED: true}

// dialects is all that is known of headers. Of those that match, the one whose
// start is furthest left wins, and of those the first.
var dialects = []dialect{
	{writer: "lrindex", name: "name", start: "start", end: "end", with: "repeatstart uniquestart", leading: true,
		label: "label", counts: oneBased, own: true},
	{writer: "lrindex", name: "name", start: "repeatstart uniquestart", end: "repeatend uniqueend",
		label: "label", counts: oneBased, own: true},
	{writer: "lrindex repeats", name: "name", start: "start", end: "end", with: "length", leading: true, own: true},
	{writer: "lrindex locate --count", name: "query", start: "sites", with: "sites0", own: true, refusal: "a table of counts"},

	// Two regions a row.
	{writer: "BEDPE", name: "chrom1 chr1 chroma chra", start: "start1 starta x1", end: "end1 stop1 enda x2", counts: zeroBased,
		second: &dialect{name: "chrom2 chr2 chromb chrb", start: "start2 startb y1", end: "end2 stop2 endb y2"}},
	{writer: "PLINK --r2, BreakDancer", name: "chrom1 chr1 chroma chra", start: "pos1 posa bpa", counts: oneBased,
		second: &dialect{name: "chrom2 chr2 chromb chrb", start: "pos2 posb bpb"}},
	{writer: "vcftools --hap-r2", start: "POS1", with: "R2 CHI2", counts: oneBased, second: &dialect{start: "POS2"}},

	// Headings that say how they count. BioMart's are known by the record's.
	{writer: "BioMart", name: "chromosomename chromosomescaffoldname chr_name", label: "genestableid ensemblgeneid refsnpid variantname " + anyLabel,
		start: "chrom_start exon_chrom_start start_position transcript_start genomic_coding_start *utrstart *startbp",
		end:   "chrom_end exon_chrom_end end_position transcript_end genomic_coding_end *utrend *endbp", counts: oneBased},
	{writer: "BioMart", name: "chromosomename chromosomescaffoldname", start: anyStart, end: anyEnd, counts: oneBased},
	{writer: "UCSC, but for its underscore", start: "chrom_start", end: anyEnd, counts: zeroBased, likely: true},
	{writer: "UCSC", start: "chromstart txstart genostart start0 start0based", end: anyEnd, counts: zeroBased},
	{writer: "a table of two starts", start: "start1", end: anyEnd, with: "start2"},
	{writer: "a spreadsheet", start: "start1 start1based", end: anyEnd, counts: oneBased},
	{writer: "bcftools query", start: "pos0", end: "end0", counts: zeroBasedClosed},
	{writer: "bcftools query", start: "pos0", end: "end pos", counts: zeroBased},
	{writer: "bcftools query", start: "pos0 pos0based position0based", counts: zeroBasedClosed},
	{writer: "sambamba depth", name: "REF", start: "POS", with: "COV", counts: zeroBasedClosed},
	{writer: "vcftools --freq", start: "POS", with: "NALLELES", counts: oneBased, ragged: true},
	{writer: "bcftools, GATK", start: anyPosition, end: anyEnd, counts: oneBased},
	{writer: "samtools, vcftools, PLINK, GATK", start: anyPosition, counts: oneBased},

	// Tools, each known by a heading of its own.
	{writer: "samtools coverage", start: "startpos", end: "endpos", with: "covbases", counts: oneBased},
	{writer: "bcftools", name: "CHROM", start: "BEG FROM", end: "END TO", counts: oneBased},
	{writer: "bcftools roh", start: "start", end: "end", with: "numberofmarkers", counts: oneBased},
	{writer: "vcftools", start: "BINSTART", end: "BINEND", counts: oneBased},
	{writer: "vcftools --LROH", start: "AUTOSTART", end: "AUTOEND", counts: oneBased},
	{writer: "vcftools", start: "BINSTART", with: "TajimaD SNPCOUNT", refusal: "a table of windows without their ends"},
	{writer: "PLINK", start: "POS1 BP1", end: "POS2 BP2", counts: oneBased},
	{writer: "GATK", name: "CONTIG", start: "START", end: "END", counts: oneBased},
	{writer: "seqkit locate", start: "start", end: "end", with: "patternname", label: "patternname", counts: oneBased},
	{writer: "RepeatMasker", name: "sequence", start: "begin", end: "end", with: "classfamily", byShape: true},
	{writer: "MAF", start: "startposition", end: "endposition", with: "hugosymbol referenceallele", label: "hugosymbol", counts: oneBased},
	{writer: "ANNOVAR", start: "start", end: "end", with: "funcrefgene funcensgene funcknowngene", counts: oneBased},
	{writer: "AnnotSV", name: "svchrom", start: "svstart", end: "svend", label: "annotsvid", counts: oneBased},
	{writer: "featureCounts", name: "Chr", start: "Start", end: "End", first: "GeneID Geneid", counts: oneBased},

	// Callers of copy number.
	{writer: "CNVkit", name: "chromosome", start: "start", end: "end", with: "log2", counts: zeroBased},
	{writer: "SEG", start: "locstart", end: "locend", counts: oneBased},
	{writer: "SEG, ichorCNA, FACETS", start: anyStart, end: anyEnd, with: "nummark nummarkers numprobes segmean segmentmean", counts: oneBased},
	{writer: "ichorCNA, HMMcopy", start: "start", end: "end", with: "*logrcopynumber *subclonestatus log2tnratiocorrected corgc", counts: oneBased},
	{writer: "ichorCNA", name: "chr", start: "start", end: "end", with: "bins", first: "sample", counts: oneBased},
	{writer: "QDNAseq", name: "chromosome", start: "start", end: "end", with: "feature", label: "feature", counts: oneBased, likely: true},
	{writer: "ASCAT, Battenberg, Sequenza", start: "startpos", end: "endpos", with: "nmajor nmaj1a depthratio", counts: oneBased},
	{writer: "PURPLE, ExomeDepth", start: "start", end: "end", with: "bafcount nexons", counts: oneBased},
	{writer: "VarScan", start: "chrstart", end: "chrstop", with: "numpositions", counts: oneBased},
	{writer: "TITAN", start: "startpositionbp", end: "endpositionbp", counts: oneBased},
	{writer: "Control-FREEC", start: "start", with: "medianratio", refusal: "a table of windows without their ends"},

	// Headers that show nothing for certain, unless a width does.
	{writer: "R's GRanges", name: "seqnames", start: "start", end: "end", counts: oneBased, likely: true},
	bedDialect,
	{writer: "bedtools nuc", name: "1usercol", start: "2usercol", end: "3usercol", leading: true, plainBED: true},
	{writer: "anyone", start: anyStart + " genestartbp", end: anyEnd + " geneendbp"},
}
