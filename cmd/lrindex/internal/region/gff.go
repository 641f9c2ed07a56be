package region

import (
	"bytes"
	"encoding/hex"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

// The columns of GFF3 and GTF.
const (
	gffName       = 0
	gffStart      = 3
	gffEnd        = 4
	gffStrand     = 6
	gffAttributes = 8
)

// gffRow reads a line of GFF3 or GTF.
func (r *Reader) gffRow(line []byte) (Region, error) {
	if bytes.HasPrefix(line, []byte("##FASTA")) || bytes.HasPrefix(line, []byte(">")) {
		r.finish(r.file.Drain()) // The FASTA that may end a GFF3 file holds no regions.
		return Region{}, errSkip
	}
	if table.IsNote(line) || isBrowserLine(line) && bytes.Count(line, []byte("\t")) < gffStrand {
		r.checkDeclaredLength(line)
		return Region{}, errSkip
	}
	f := r.split(line, '\t', gffAttributes+1)
	if len(f) < gffAttributes {
		return Region{}, faultf("GFF needs nine columns with tabs between them, and the line has %d", len(f))
	}
	name, err := r.gffRecordName(r.unquote(f[gffName]))
	if err != nil {
		return Region{}, err
	}
	rec, first, last, err := r.triple(name, f[gffStart], f[gffEnd])
	if err != nil {
		return Region{}, err
	}
	attributes := r.cell(f, gffAttributes)
	if bytes.EqualFold(attribute(attributes, ';', "Is_circular="), []byte("true")) {
		r.circular[rec.number] = true
	}
	var label []byte
	if !r.SkipLabels {
		label = r.gffLabel(attributes)
	}
	// On a circular record, positions past the end go round once more.
	if last > rec.length && r.circular[rec.number] && first <= last && last <= 2*rec.length {
		if first > 0 && first <= rec.length {
			r.warnOnce("a feature crosses the origin of a circular record, so each of its two pieces is a region")
			r.enqueue(Region{rec.number, first - 1, rec.length, label}, nil)
			first = rec.length + 1
		}
		first, last = max(first-rec.length, 0), last-rec.length
	}
	region, err := rec.oneBased(first, last)
	region.Label = label
	return region, err
}

// gffRecordName decodes a name, unless only the name as it stands is a
// record's: GTF has no escapes, and not every writer of GFF3 uses them.
func (r *Reader) gffRecordName(raw []byte) ([]byte, error) {
	name := r.percentDecode(raw)
	if len(name) == len(raw) {
		return raw, nil
	}
	rec, err := r.names.find(name)
	if rec == nil && err == nil {
		if rec, err = r.names.find(raw); rec != nil {
			return raw, nil
		}
	}
	return name, err
}

func (r *Reader) gffLabel(attributes []byte) []byte {
	if id := attribute(attributes, ';', "ID="); id != nil {
		return r.percentDecode(id)
	}
	return r.unquote(bytes.TrimSpace(attribute(attributes, ';', "gene_id ")))
}

// attribute returns what follows key in a list whose values may be in quotes, or nil.
func attribute(list []byte, separator byte, key string) []byte {
	if !bytes.Contains(list, []byte(key)) {
		return nil // This is much quicker than finding each attribute.
	}
	for len(list) > 0 {
		item := list[:attributeLength(list, separator)]
		if value, ok := bytes.CutPrefix(bytes.TrimSpace(item), []byte(key)); ok {
			return value
		}
		list = list[min(len(item)+1, len(list)):]
	}
	return nil
}

// attributeLength returns where the first attribute ends: at a separator that is
// not in a quoted value. GFF3 does not quote, so quotes count only if they
// enclose the whole value.
func attributeLength(list []byte, separator byte) int {
	end := bytes.IndexByte(list, separator)
	if end < 0 {
		return len(list)
	}
	open := bytes.IndexByte(list[:end], '"')
	if open < 0 || bytes.ContainsAny(bytes.Trim(list[:open], " ="), " =") {
		return end
	}
	i := open + 1
	for i < len(list) && (list[i] != '"' || list[i-1] == '\\') {
		i++
	}
	if i < len(list) {
		if rest := bytes.TrimLeft(list[i+1:], " "); len(rest) == 0 || rest[0] == separator {
			return len(list) - len(rest)
		}
	}
	return end
}

// percentDecode turns each %XX into its byte, and keeps any other '%'.
func (r *Reader) percentDecode(text []byte) []byte {
	if bytes.IndexByte(text, '%') < 0 {
		return text
	}
	start := len(r.decoded)
	for i := 0; i < len(text); i++ {
		c := [1]byte{text[i]}
		if c[0] == '%' && i+2 < len(text) {
			if _, err := hex.Decode(c[:], text[i+1:i+3]); err == nil {
				i += 2
			}
		}
		r.decoded = append(r.decoded, c[0])
	}
	return r.decoded[start:]
}
