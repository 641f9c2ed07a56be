package region

import (
	"bytes"
	"slices"
	"strings"
)

// detect looks at a line while the format is unknown. It either sets r.row, for
// this line and all that follow, or returns an error.
func (r *Reader) detect(line []byte) error {
	switch bare := bytes.TrimLeft(line, `" `); {
	case bytes.HasPrefix(bare, []byte("##fileformat=VCF")), isVCFHeader(bare):
		r.row = r.vcfRow
		return errSkip
	case bytes.HasPrefix(bare, []byte("##gff-version")):
		r.row = r.gffRow
		return errSkip
	case isNote(line):
		// A comment is a header only if it settles the convention, as UCSC's do,
		// or if its width will show that the first row is not BED.
		if t := r.parseHeader(line); t != nil && t.convention != unknown {
			r.header = t
		} else if t != nil {
			r.remark = t
		}
		return errSkip
	case r.header == nil && r.isGFF(line):
		r.row = r.gffRow
		return nil
	case isBrowserLine(line), len(bare) == len("sep=;") && bytes.HasPrefix(bare, []byte("sep=")):
		return errSkip
	case bytes.HasPrefix(line, []byte(">")), bytes.HasPrefix(line, []byte("LOCUS  ")):
		return r.fatalf("this is a sequence file; regions must be BED, VCF, GFF3, GTF or region strings")
	case bytes.IndexByte(line, 0) >= 0:
		return r.fatalf("there is a zero byte, so the file is damaged or is not text; regions must be BED, VCF, GFF3, GTF or region strings")
	case r.header != nil:
		return r.detectUnderHeader(line)
	}
	if r.header = r.parseHeader(line); r.header != nil {
		return errSkip
	}
	if t := r.remark; t != nil && r.conventionByWidth(t, r.split(line, t.separator, maxColumns)) == oneBased {
		r.header = t
		return r.detectUnderHeader(line)
	}
	return r.detectRow(line)
}

// detectRow finds the format of a file with no header from its first row.
func (r *Reader) detectRow(line []byte) error {
	text := r.regionString(line)
	if _, err := r.names.parse(text); err == nil {
		r.row = r.stringRow
		return nil
	}
	if f := r.split(line, '\t', vcfINFO+1); isVariant(f) {
		return r.detectVariant(f)
	}
	isCSV := r.isCSV(line)
	f := r.split(line, r.bedSeparator(line), 4)
	isBED := len(f) >= 3 && (startsLikeNumber(f[1]) && startsLikeNumber(f[2]) || isNumeric(f[1]) || isNumeric(f[2]))
	switch {
	case len(f) >= 3 && slices.ContainsFunc(f[:3], isQuoted), isCSV && !isBED:
		return r.uncertain("commas, semicolons or quotes show that a spreadsheet or R saved this table")
	case isBED:
		return r.detectBED(line)
	case len(f) == 2 && isNumeric(f[1]):
		return r.fatalf("a name and one number could be a position, counted from 0 or from 1, or a length; " +
			"write NAME:POSITION (1-based), or BED with a start and an end")
	case len(f) > 1:
		return faultf("%s is not BED, VCF, GFF or a region string; if it is a title, put '#' before it", quote(line))
	case slices.Contains([]string{"region", "regions", "locus", "location", "coordinates"}, strings.ToLower(string(text))):
		r.row = r.stringRow
		return errSkip
	}
	_, err := r.names.parse(text) // It is a bad region string or a title, so the format stays open.
	return err
}

// detectVariant decides on a row with alleles where VCF has them.
func (r *Reader) detectVariant(f [][]byte) error {
	start, _ := number(f[vcfPOS], 0)
	switch end, v := number(f[vcfID], 0); {
	case v != "":
		r.row = r.vcfRow
	case end-start == int64(len(f[vcfREF])):
		r.useBED()
	default:
		return r.fatalf("this could be BED, a 1-based table of variants, or VCF with numbers for IDs; " +
			"keep the header of VCF, or cut BED to its first four columns")
	}
	return nil
}

// detectBED settles on BED, unless the row is a variant as ANNOVAR writes them:
// a start, an end and two alleles, the first as long as a 1-based interval.
func (r *Reader) detectBED(line []byte) error {
	f := r.split(line, r.bedSeparator(line), vcfALT+1)
	if len(f) > vcfALT && isNucleotides(f[vcfREF]) && (isNucleotides(f[vcfALT]) || string(f[vcfALT]) == "-") {
		start, _ := number(f[1], 0)
		if end, _ := number(f[2], 0); end-start+1 == int64(len(f[vcfREF])) {
			return r.uncertain("the allele in column 4 is a base longer than the row would be as BED")
		}
	}
	r.useBED()
	return nil
}

// uncertain refuses a table that does not show how it counts.
func (r *Reader) uncertain(why string) error {
	return r.fatalf("%s, and nothing shows whether its starts count from 0 or from 1; "+
		"if from 0, save it as BED (tabs, no quotes) or head its columns chrom, chromStart, chromEnd; "+
		"if from 1, head them chrom, start1, end", why)
}

func startsLikeNumber(field []byte) bool { return len(field) > 0 && isDigit(field[0]) }

func isVCFHeader(line []byte) bool {
	return bytes.HasPrefix(bytes.TrimPrefix(line, []byte("#")), []byte("CHROM\tPOS\tID\tREF\tALT"))
}

func isVariant(f [][]byte) bool {
	if len(f) <= vcfALT || !isNumeric(f[vcfPOS]) || !isNucleotides(f[vcfREF]) {
		return false
	}
	alt, _, _ := bytes.Cut(f[vcfALT], []byte(","))
	named := !isNumeric(f[vcfID]) // Then it is not BED, whose score may be ".".
	return isNucleotides(alt) || bytes.ContainsAny(alt, "<[]*") || named && bytes.Contains(alt, []byte("."))
}

func isNucleotides(text []byte) bool {
	return len(text) > 0 && len(bytes.Trim(text, "ACGTNacgtn")) == 0
}

func (r *Reader) isGFF(line []byte) bool {
	f := r.split(line, '\t', gffAttributes)
	return len(f) == gffAttributes && !isNumeric(f[2]) && isNumeric(f[gffStart]) && isNumeric(f[gffEnd]) &&
		len(f[gffStrand]) == 1 && bytes.ContainsAny(f[gffStrand], "+-.?")
}

// isCSV reports whether the line is a name and numbers between commas or
// semicolons. A region string has commas too, but only after its colon.
func (r *Reader) isCSV(line []byte) bool {
	for _, separator := range []byte(",;") {
		f := r.split(line, separator, 4)
		if len(f) >= 3 && !bytes.ContainsAny(f[0], ":\t") && isNumeric(r.unquote(f[2])) {
			return true
		}
	}
	return false
}

// stringRow reads a line that is a region string.
func (r *Reader) stringRow(line []byte) (Region, error) {
	if isNote(line) {
		return Region{}, errSkip
	}
	return r.names.parse(r.regionString(line))
}

func (r *Reader) regionString(line []byte) []byte { return r.unquote(bytes.TrimSpace(line)) }
