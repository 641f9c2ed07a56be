package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A fileFormat is a format that a file's name can promise, as messages call it.
type fileFormat string

// The formats that some command writes.
const (
	tsvFile      fileFormat = "TSV"
	bedFile      fileFormat = "BED"
	jsonlFile    fileFormat = "JSON Lines"
	bedGraphFile fileFormat = "bedGraph"
	wigFile      fileFormat = "WIG"
	bigWigFile   fileFormat = "bigWig"
	svgFile      fileFormat = "SVG"
	indexFile    fileFormat = "an index"
)

// extensions has, for each format, the endings of a name that promise it. Some
// promise nothing, such as .txt and .out.
var extensions = map[fileFormat]string{
	tsvFile:      ".tsv",
	bedFile:      ".bed",
	jsonlFile:    ".jsonl .ndjson .json",
	bedGraphFile: ".bedgraph .bg .bdg",
	wigFile:      ".wig .wiggle",
	bigWigFile:   ".bw .bigwig",
	svgFile:      ".svg",
	indexFile:    ".lri",

	"bigBed":              ".bb .bigbed",
	"BEDPE":               ".bedpe",
	"an interval list":    ".interval_list",
	"TDF":                 ".tdf",
	"D4":                  ".d4",
	"GFF or GTF":          ".gff .gff3 .gtf",
	"VCF or BCF":          ".vcf .bcf",
	"alignments":          ".sam .bam .cram .paf .psl",
	"sequences":           ".fa .fasta .fna .faa .fq .fastq .2bit .gb .gbk",
	"CSV":                 ".csv",
	"a spreadsheet":       ".xls .xlsx .ods",
	"a binary table":      ".parquet .arrow .feather .h5 .hdf5 .npy .npz .rds .sqlite",
	"HTML":                ".html .htm",
	"PDF or PostScript":   ".pdf .ps .eps",
	"a raster image":      ".png .jpg .jpeg .gif .tif .tiff .bmp .webp",
	"a compressed file":   ".gz .bgz .zst .xz .bz2 .lz4 .lzma .svgz .starch",
	"an archive of files": ".zip .tar .tgz .7z",
}

// formatNamedBy returns the format that path promises, or "".
func formatNamedBy(path string) fileFormat {
	for format, endings := range extensions {
		if hasExtension(path, strings.Fields(endings)...) {
			return format
		}
	}
	return ""
}

// warnIfMisnamed warns if path promises another format than the one that it gets.
func warnIfMisnamed(path string, gets fileFormat) {
	if gets != indexFile && asksForCompression(path) {
		return // writeOutput refuses it.
	}
	named := formatNamedBy(path)
	fits := named == "" || named == gets ||
		named == bedFile && gets == bedGraphFile || // which is BED with a value for a name
		named == tsvFile && (gets == bedFile || gets == bedGraphFile)
	if !fits {
		warn(fmt.Sprintf("the name %s promises %s, but the file gets %s", path, named, gets))
	}
}

// asksForCompression reports whether path has the ending of a usual compressor.
func asksForCompression(path string) bool {
	return hasExtension(path, ".gz", ".bgz", ".zst", ".xz", ".bz2")
}

// hasExtension reports whether path ends, in either case, in one of endings.
func hasExtension(path string, endings ...string) bool {
	return slices.Contains(endings, strings.ToLower(filepath.Ext(path)))
}
