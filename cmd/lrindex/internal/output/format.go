package output

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
)

// A Format is a format that a file's name can promise, as messages call it.
type Format string

// The formats that some command writes.
const (
	TSV      Format = "TSV"
	BED      Format = "BED"
	JSONL    Format = "JSON Lines"
	BedGraph Format = "bedGraph"
	WIG      Format = "WIG"
	BigWig   Format = "bigWig"
	SVG      Format = "SVG"
	FASTA    Format = "FASTA"
	Index    Format = "an index"
)

// extensions has, for each format, the endings of a name that promise it. Some
// promise nothing, such as .txt and .out.
var extensions = map[Format]string{
	TSV:      ".tsv",
	BED:      ".bed",
	JSONL:    ".jsonl .ndjson .json",
	BedGraph: ".bedgraph .bg .bdg",
	WIG:      ".wig .wiggle",
	BigWig:   ".bw .bigwig",
	SVG:      ".svg",
	FASTA:    ".fa .fasta .fna .faa",
	Index:    ".lri",

	"bigBed":              ".bb .bigbed",
	"BEDPE":               ".bedpe",
	"an interval list":    ".interval_list",
	"TDF":                 ".tdf",
	"D4":                  ".d4",
	"GFF or GTF":          ".gff .gff3 .gtf",
	"VCF or BCF":          ".vcf .bcf",
	"alignments":          ".sam .bam .cram .paf .psl",
	"sequences":           ".fq .fastq .2bit .gb .gbk",
	"CSV":                 ".csv",
	"a spreadsheet":       ".xls .xlsx .ods",
	"a binary table":      ".parquet .arrow .feather .h5 .hdf5 .npy .npz .rds .sqlite",
	"HTML":                ".html .htm",
	"PDF or PostScript":   ".pdf .ps .eps",
	"a raster image":      ".png .jpg .jpeg .gif .tif .tiff .bmp .webp",
	"a compressed file":   ".gz .bgz .zst .xz .bz2 .lz4 .lzma .svgz .starch",
	"an archive of files": ".zip .tar .tgz .7z",
}

// FormatNamedBy returns the format that path promises, or "".
func FormatNamedBy(path string) Format {
	for format, endings := range extensions {
		if HasExtension(path, strings.Fields(endings)...) {
			return format
		}
	}
	return ""
}

// WarnIfMisnamed warns if path promises another format than the one that it gets.
func WarnIfMisnamed(path string, gets Format) {
	if gets != Index && asksForCompression(path) {
		return // Write refuses it.
	}
	named := FormatNamedBy(path)
	fits := named == "" || named == gets ||
		named == BED && gets == BedGraph || // which is BED with a value for a name
		named == TSV && (gets == BED || gets == BedGraph)
	if !fits {
		message.Warn(fmt.Sprintf("the name %s promises %s, but the file gets %s", path, named, gets))
	}
}

// asksForCompression reports whether path has the ending of a usual compressor.
func asksForCompression(path string) bool {
	return HasExtension(path, ".gz", ".bgz", ".zst", ".xz", ".bz2")
}

// HasExtension reports whether path ends, in either case, in one of endings.
func HasExtension(path string, endings ...string) bool {
	return slices.Contains(endings, strings.ToLower(filepath.Ext(path)))
}
