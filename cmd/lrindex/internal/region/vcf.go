package region

import (
	"bytes"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// The columns of VCF.
const (
	vcfCHROM = iota
	vcfPOS
	vcfID
	vcfREF
	vcfALT
	vcfINFO   = 7
	vcfFORMAT = 8
)

// vcfRow returns the positions of the reference that a variant covers.
func (r *Reader) vcfRow(line []byte) (Region, error) {
	if table.IsNote(line) {
		r.checkDeclaredLength(line)
		return Region{}, errSkip
	}
	f := r.split(line, '\t', vcfFORMAT+1)
	if len(f) <= vcfALT {
		return Region{}, faultf("VCF needs CHROM, POS, ID, REF and ALT with tabs between them, and the line is %s", quote(line))
	}
	first, err := coordinate("POS", f[vcfPOS])
	if err != nil {
		return Region{}, err
	}
	last, err := r.variantEnd(first, f, line)
	if err != nil {
		return Region{}, err
	}
	rec, err := r.names.resolve(r.unquote(f[vcfCHROM]))
	if err != nil {
		return Region{}, err
	}
	if first > 0 && first+int64(len(f[vcfREF]))-1 <= rec.length {
		if err := r.checkREF(rec, first-1, f[vcfREF]); err != nil {
			return Region{}, err
		}
	}
	if first == 0 || first == rec.length+1 && last == first && isBreakend(f[vcfALT]) {
		r.warnOnce("POS lies just outside the record, as VCF marks a telomere; the nearest position stands in for it")
		first = max(first-1, 1)
		last = max(first, min(last, rec.length))
	}
	region, err := rec.oneBased(first, last)
	region.Label = f[vcfID]
	return region, err
}

// variantEnd returns the last position of the variant at first.
func (r *Reader) variantEnd(first int64, f [][]byte, line []byte) (int64, error) {
	if !isBases(f[vcfREF]) {
		return 0, faultf("REF %s is not a run of bases, so the variant's length is unknown", quote(f[vcfREF]))
	}
	last := first + int64(len(f[vcfREF])) - 1
	if r.file.Long && len(f[vcfREF]) == keptItem {
		last = first + r.long.widths[vcfREF] - 1
	}
	alt := r.unquote(f[vcfALT])
	if bytes.IndexByte(alt, '<') < 0 && string(alt) != "." {
		return last, nil
	}
	end, err := r.symbolicEnd(first, alt, r.cell(f, vcfINFO))
	if err != nil || !isBlock(alt) {
		return max(last, end), err
	}
	length, err := r.blockLength(r.cell(f, vcfFORMAT), line)
	return max(last, end, first+length-1), err
}

// isBlock reports whether ALT makes its row a block of reference.
func isBlock(alt []byte) bool {
	return string(alt) == "." || bytes.Contains(alt, []byte("<*>")) || bytes.Contains(alt, []byte("<NON_REF>"))
}

// blockLength returns the greatest LEN of the samples, which is how VCF 4.5 gives
// the length of a block of reference, or 0.
func (r *Reader) blockLength(format, line []byte) (longest int64, err error) {
	key := lenKey(format)
	if key == none {
		return 0, nil
	}
	if r.file.Long {
		longest = r.long.dropped.longest
	}
	column := 0
	for sample := range bytes.SplitSeq(line, []byte("\t")) {
		if column++; column <= vcfFORMAT+1 {
			continue
		}
		for range key {
			_, sample, _ = bytes.Cut(sample, []byte(":"))
		}
		if text, _, _ := bytes.Cut(bytes.TrimSpace(sample), []byte(":")); isGiven(text) {
			length, err := coordinate("LEN", text)
			if err != nil {
				return 0, err
			}
			longest = max(longest, length)
		}
	}
	return longest, nil
}

// lenKey returns the place of LEN among the keys of FORMAT, or none.
func lenKey(format []byte) int {
	i := 0
	for key := range bytes.SplitSeq(format, []byte(":")) {
		if string(key) == "LEN" {
			return i
		}
		i++
	}
	return none
}

// symbolicEnd returns the last position that the symbolic alleles cover, or 0.
// END decides if there is one, as it does for all the alleles at once.
func (r *Reader) symbolicEnd(first int64, alt, info []byte) (last int64, err error) {
	svType := infoValue(info, "SVTYPE=")
	end, lengths := infoValue(info, "END="), infoValue(info, "SVLEN=")
	for allele := range bytes.SplitSeq(alt, []byte(",")) {
		length := lengths
		if one, rest, more := bytes.Cut(lengths, []byte(",")); more {
			length, lengths = one, rest
		}
		kind, symbolic := symbolicKind(allele)
		switch {
		case !symbolic || !coversReference(kind):
		case !isStructural(kind) && !coversReference(svType): // SVTYPE speaks only for an allele of no known kind.
		case isGiven(end):
			if last, err = coordinate("END", end); err == nil && last < first {
				err = faultf("END %d is before POS %d", last, first)
			}
			return last, err
		case !isStructural(kind):
		case isGiven(length):
			n, err := coordinate("SVLEN", bytes.TrimPrefix(length, []byte("-")))
			if err != nil {
				return 0, err
			}
			last = max(last, first+n)
		default:
			r.warnOnce("a structural variant has neither END nor SVLEN, so only its REF is covered")
		}
	}
	return last, nil
}

// symbolicKind returns DEL for <DEL:ME:ALU>. The missing allele counts as
// symbolic, for the blocks of reference in a genomic VCF.
func symbolicKind(allele []byte) (kind []byte, ok bool) {
	if string(allele) == "." {
		return nil, true
	}
	kind, ok = bytes.CutPrefix(allele, []byte("<"))
	if end := bytes.IndexAny(kind, ":>"); end >= 0 {
		kind = kind[:end]
	}
	return kind, ok
}

// coversReference is false for insertions, which have no length on the
// reference, and for junctions, whose END may be on another record.
func coversReference(kind []byte) bool {
	switch string(kind) {
	case "INS", "ALU", "LINE1", "SVA", "MEI", "BND", "TRA", "CTX":
		return false
	}
	return true
}

// isStructural reports whether SVLEN is the kind's length on the reference.
func isStructural(kind []byte) bool {
	switch string(kind) {
	case "DEL", "DUP", "INV", "CNV":
		return true
	}
	return len(kind) > 2 && string(kind[:2]) == "CN" && allDigits(kind[2:])
}

func isBreakend(alt []byte) bool {
	return bytes.ContainsAny(alt, "[]") || len(alt) > 1 && (alt[0] == '.' || alt[len(alt)-1] == '.')
}

func isGiven(value []byte) bool { return len(value) > 0 && string(value) != "." }

func isBases(text []byte) bool {
	for _, c := range text {
		if c |= 0x20; c < 'a' || c > 'z' {
			return false
		}
	}
	return len(text) > 0
}

// infoValue returns what follows key in a list parted by semicolons, or nil.
func infoValue(list []byte, key string) []byte {
	for item := range bytes.SplitSeq(list, []byte(";")) {
		if value, ok := bytes.CutPrefix(bytes.TrimSpace(item), []byte(key)); ok {
			return value
		}
	}
	return nil
}
