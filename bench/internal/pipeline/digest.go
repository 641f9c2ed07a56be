package pipeline

import "github.com/lrindex/lrindex/reader"

// A Digest identifies an LLRc.
type Digest struct {
	Count int64
	Hash  uint64
}

func newDigest() Digest { return Digest{Hash: 0xcbf29ce484222325} }

// add mirrors digest in pipeline.cpp.
func (d *Digest) add(start, length int64) {
	const prime = 0x100000001b3
	d.Count++
	d.Hash = ((d.Hash^uint64(start))*prime ^ uint64(length)) * prime
}

// DigestOf returns the digest that the pipeline prints for the same input, if
// ix is a right index of its forward strand.
func DigestOf(ix *reader.Index) (Digest, error) {
	d := newDigest()
	var offset int64
	for rec, err := range ix.Records() {
		if err != nil {
			return Digest{}, err
		}
		for s, err := range rec.LLRc(reader.Span{End: rec.Len()}) {
			if err != nil {
				return Digest{}, err
			}
			d.add(offset+s.Start, s.Len())
		}
		offset += rec.Len() + 1
	}
	return d, nil
}
