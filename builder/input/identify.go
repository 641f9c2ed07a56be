package input

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
)

// A signature is bytes at an offset that mark a kind of file.
type signature struct {
	offset int
	magic  string
	what   string
}

const (
	unpack    = "; unpack it and give the files inside"
	plainText = "; save it as plain text"
	repack    = "; decompress it first, or use gzip, zstd, xz or bzip2"
)

var signatures = []signature{
	{0, "BAM\x01", "a BAM file; convert it with samtools fasta, or for regions with bedtools bamtobed"},
	{0, "CRAM\x01", cram}, {0, "CRAM\x02", cram}, {0, "CRAM\x03", cram}, {0, "CRAM\x04", cram},
	{0, "@HD\tVN:", sam}, {0, "@HD\tSO:", sam}, {0, "@SQ\tSN:", sam}, {0, "@RG\tID:", sam}, {0, "@PG\tID:", sam},
	{0, "BCF\x02", "a BCF file; convert it with bcftools view"},
	{0, "BAI\x01", sideIndex}, {0, "CSI\x01", sideIndex}, {0, "TBI\x01", sideIndex},
	{0, "\x26\xfc\x8f\x88", "a bigWig file; convert it with bigWigToBedGraph"},
	{0, "\xeb\xf2\x89\x87", "a bigBed file; convert it with bigBedToBed"},
	{0, ">P1;", pir}, {0, ">F1;", pir}, {0, ">DL;", pir}, {0, ">DC;", pir}, {0, ">RL;", pir}, {0, ">RC;", pir},
	{0, "NCBI.sra", "an SRA archive; convert it with fasterq-dump"},
	{0, "ABIF\x00", "an ABI trace; export its sequence as FASTA"},
	{0, "\x09\x00\x00\x00\x0eSnapGene", "a SnapGene file; export it as FASTA or GenBank"},
	{0, "\x89HDF\r\n\x1a\n", "an HDF5 file, such as FAST5; export its sequences as FASTA or FASTQ"},
	{0, "PK\x03\x04", zip}, {0, "PK\x05\x06", zip}, {0, "PK\x07\x08", zip},
	{257, "ustar\x00", tar}, {257, "ustar  \x00", tar},
	{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive" + unpack},
	{0, "Rar!\x1a\x07", "a RAR archive" + unpack},
	{0, "\x04\x22\x4d\x18", lz4}, {0, "\x02\x21\x4c\x18", lz4},
	{0, "LZIP\x01", "compressed with lzip" + repack},
	{0, "\x1f\x9d", "compressed with compress (.Z)" + repack},
	{0, "\x89LZO\x00", "compressed with lzop" + repack},
	{0, "LRZI\x00", "compressed with lrzip" + repack},
	{0, "BZ3v1", "compressed with bzip3" + repack},
	{0, "7kSt\xa0", "compressed with zpaq" + repack},
	{0, "\xff\x06\x00\x00sNaPpY", "compressed with Snappy" + repack},
	{0, "\x01\xf9\xec", "a NAF archive; convert it with unnaf"},
	{0, `{\rtf`, "an RTF document" + plainText},
	{0, "%PDF-", "a PDF document" + plainText},
	{0, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "a Word or Excel document" + plainText},
	{0, "version https://git-lfs.github.com/spec/", "a Git LFS pointer; fetch the file itself with git lfs pull"},
	{0, "\x89LRI", "an lrindex index (.lri); give the file it was built from"},
}

const (
	cram      = "a CRAM file; convert it with samtools fasta"
	sam       = "a SAM file or a Picard interval list; convert it with samtools fasta or IntervalListToBed"
	pir       = "an NBRF/PIR file, whose titles would pass for sequence; convert it to FASTA"
	sideIndex = "the index of a BAM, VCF or BED file; give that file itself"
	zip       = "a zip archive, or an Office document" + unpack + ", or save it as plain text"
	lz4       = "compressed with lz4" + repack
	tar       = "a tar archive" + unpack
)

// Identify recognises files that are given by mistake for sequences or regions,
// from the first 512 or more bytes of their content. It returns what the file
// is and what to do about it, as "a tar archive; unpack it ...", or else "".
func Identify(head []byte) string {
	for _, s := range signatures {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return s.what
		}
	}
	if isLZMA(head) {
		return "compressed with lzma" + repack
	}
	return ""
}

// isLZMA reports whether head is the start of a .lzma file. That format has no
// magic number, so this asks for the values that its writers give each field.
func isLZMA(head []byte) bool {
	const (
		usualProperties, lastProperties = 0x5d, 224
		unknownSize, largestSize        = math.MaxUint64, 1 << 40
	)
	if len(head) < 14 || head[13] != 0 { // The range coder's first byte is always 0.
		return false
	}
	properties, dictionary, size := head[0], binary.LittleEndian.Uint32(head[1:]), binary.LittleEndian.Uint64(head[5:])
	if bits.TrailingZeros32(dictionary) < 11 || dictionary == 0 {
		return false
	}
	return size == unknownSize && properties <= lastProperties || size < largestSize && properties == usualProperties
}
