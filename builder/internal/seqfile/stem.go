package seqfile

import (
	"path/filepath"
	"slices"
	"strings"
)

// The usual suffixes of files. They shape names and warnings, and never decide
// how a file is read.
var (
	compressionSuffixes = []string{".gz", ".gzip", ".bgz", ".bgzf", ".zst", ".zstd", ".xz", ".bz2", ".bzip2"}
	sequenceSuffixes    = []string{
		".fa", ".fasta", ".fna", ".faa", ".ffn", ".frn", ".fas", ".fsa", ".fsa_nt", ".fsa_aa", ".mfa", ".mpfa", ".pep",
		".fq", ".fastq", ".gb", ".gbk", ".gbf", ".gbff", ".genbank", ".gp", ".gpff", ".embl", ".2bit", ".gfa", ".gff", ".gff3",
	}
	// vagueSuffixes are those of sequence files and of many others.
	vagueSuffixes = []string{".seq", ".dat", ".txt"}
)

// suffixPattern matches the suffix of a sequence file, compressed or not.
var suffixPattern = `(?i:\` + strings.Join(slices.Concat(sequenceSuffixes, compressionSuffixes), `|\`) + `)`

// stem returns a file's base name without its sequence and compression suffixes.
func stem(file string) string {
	name, _ := cutSuffix(uncompressedName(file), slices.Concat(sequenceSuffixes, vagueSuffixes))
	return name
}

// namedAsSequence reports whether the file's name promises a sequence.
func namedAsSequence(file string) bool {
	_, found := cutSuffix(uncompressedName(file), sequenceSuffixes)
	return found
}

func uncompressedName(file string) string {
	name := filepath.Base(file)
	for found := true; found; {
		name, found = cutSuffix(name, compressionSuffixes)
	}
	return name
}

// cutSuffix removes one of the suffixes, in any case, unless it is all of the name.
func cutSuffix(name string, suffixes []string) (string, bool) {
	if suffix := filepath.Ext(name); suffix != name && slices.Contains(suffixes, strings.ToLower(suffix)) {
		return strings.TrimSuffix(name, suffix), true
	}
	return name, false
}
