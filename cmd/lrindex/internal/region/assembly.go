package region

import (
	"bytes"
	"fmt"
)

// A Sequences is a Catalog that may also hold its records' bases.
type Sequences interface {
	// Bases appends a part of a record; only its letters A, C, G and T are
	// compared. It appends nothing if the sequence is not held.
	Bases(dst []byte, record int, start, end int64) ([]byte, error)
}

// An assemblyCheck looks for signs that a file is of another assembly than the
// records are, where its positions mean other places.
type assemblyCheck struct {
	told                      bool
	tried, compared, differed int    // REF alleles
	example                   string // of one that differed
	bases                     []byte
}

// Another assembly makes three REF alleles in four differ, and a file's own few
// errors far less than one in ten. A sample shows which it is, at little cost.
const (
	refsCompared = 200
	refsTried    = 100_000 // A genome may begin with many breaks.
	refsForOne   = 10
	refLength    = 64
)

func (r *Reader) otherAssembly(sign string) {
	if !r.assembly.told {
		r.assembly.told = true
		r.file.Warnf("the file looks like another assembly's: %s", sign)
	}
}

// checkDeclaredLength looks at a line of header that may give a record's length:
// VCF's ##contig, SAM's @SQ or GFF3's ##sequence-region.
func (r *Reader) checkDeclaredLength(line []byte) {
	var name, length []byte
	isPart := false
	if rest, ok := bytes.CutPrefix(line, []byte("##contig=<")); ok {
		rest = bytes.TrimRight(rest, "> \t")
		name, length = attribute(rest, ',', "ID="), attribute(rest, ',', "length=")
	} else if rest, ok := bytes.CutPrefix(line, []byte("@SQ\t")); ok {
		name, length = attribute(rest, '\t', "SN:"), attribute(rest, '\t', "LN:")
	} else if rest, ok := bytes.CutPrefix(line, []byte("##sequence-region")); ok {
		if f := r.split(rest, blanks, 3); len(f) == 3 {
			name, length, isPart = r.percentDecode(f[0]), f[2], value(f[1]) > 1
		}
	}
	declared, v := number(length, 0)
	if v != "" || declared == 0 || r.assembly.told || r.names.unindexed() {
		return
	}
	if rec, _ := r.names.find(name); rec != nil && (declared > rec.length || declared < rec.length && !isPart) {
		r.otherAssembly(fmt.Sprintf("line %d gives %s the length %d, and it has %d here", r.file.Line, quote(name), declared, rec.length))
	}
}

// checkREF compares an allele with the record's bases from start on.
func (r *Reader) checkREF(rec *record, start int64, ref []byte) (err error) {
	a := &r.assembly
	sequences, ok := r.names.catalog.(Sequences)
	if !ok || a.told || a.compared == refsCompared || a.tried == refsTried || !isACGT(ref[0]&^0x20) {
		return nil
	}
	a.tried++
	ref = ref[:min(len(ref), refLength)]
	if a.bases, err = sequences.Bases(a.bases[:0], rec.number, start, start+int64(len(ref))); err != nil {
		return err
	}
	compared, differs := false, false
	for i, base := range a.bases {
		if stated := ref[i] &^ 0x20; isACGT(base) && isACGT(stated) {
			compared, differs = true, differs || base != stated
		}
	}
	if differs {
		if a.differed++; a.differed == 1 {
			a.example = fmt.Sprintf("line %d has %s where %s has %s", r.file.Line, quote(ref), quote(rec.name), quote(a.bases))
		}
	}
	if compared {
		if a.compared++; a.compared == refsCompared {
			r.judgeREFs()
		}
	}
	return nil
}

// judgeREFs gives the warning if the alleles compared so far earn it.
func (r *Reader) judgeREFs() {
	if a := &r.assembly; a.differed > 0 && a.differed*refsForOne >= a.compared {
		r.otherAssembly(fmt.Sprintf("REF differs from the sequence in %d of the %d rows checked; %s", a.differed, a.compared, a.example))
	}
}

func isACGT(c byte) bool { return c == 'A' || c == 'C' || c == 'G' || c == 'T' }
