package region

import (
	"bytes"
	"encoding/hex"
	"io"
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
		return Region{}, r.passSequence()
	}
	if isNote(line) || isBrowserLine(line) && bytes.Count(line, []byte("\t")) < gffStrand {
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
	region, err := rec.oneBased(first, last)
	if len(f) > gffAttributes && !r.SkipLabels {
		region.Label = r.gffLabel(r.unquote(f[gffAttributes]))
	}
	return region, err
}

// passSequence reads past the FASTA that may end a GFF3 file. Only at the very
// end does a compressed stream show that the rows before were undamaged.
func (r *Reader) passSequence() error {
	err := r.lines.err
	if err == nil {
		if _, err = io.Copy(io.Discard, r.lines.r); err == nil {
			err = io.EOF
		}
	}
	return r.finish(err)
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
	if id := infoValue(attributes, "ID="); id != nil {
		return r.percentDecode(id)
	}
	return r.unquote(bytes.TrimSpace(infoValue(attributes, "gene_id ")))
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
