package index

import (
	"context"
	"encoding/binary"

	"github.com/cespare/xxhash/v2"
)

// The digests section identifies each record's sequence, also in a lean index.
const (
	tagDigests = "DGST"
	digestSize = 8
)

// Digest returns the xxhash64 of a record's letters, a break being N in DNA
// and X in protein.
func (t *Text) Digest(record int) uint64 {
	return t.digester(int64(record), 1).digest(t.record(int64(record)))
}

func (t *Text) record(i int64) Span { return Span{t.Starts[i], t.Starts[i+1] - 1} }

func digestPart(t *Text) Part {
	fill := func(dst []byte, off int64) {
		first := off / digestSize
		d := t.digester(first, int64(len(dst)+digestSize-1)/digestSize)
		var field [digestSize]byte
		for i := first; len(dst) > 0; i++ {
			binary.LittleEndian.PutUint64(field[:], d.digest(t.record(i)))
			dst = dst[copy(dst, field[:]):]
		}
	}
	return Part{Tag: tagDigests, Required: true, Size: t.records() * digestSize, Fill: fill}
}

// A digester hashes records through a buffer that stays in the cache.
type digester struct {
	spell  func(dst []byte, start int64)
	buffer []byte
}

const digestBuffer = 16 << 10

// digester returns one for n records from first on, to be taken in order.
func (t *Text) digester(first, n int64) digester {
	i := search(int64(len(t.Segments)), func(i int64) bool { return t.Segments[i].End > t.Starts[first] })
	segments := t.Segments[i:]
	next := func(x int64) Span {
		for ; len(segments) > 0; segments = segments[1:] {
			if segments[0].End > x {
				return segments[0]
			}
		}
		return Span{}
	}
	u := newUnpacker(t.Alphabet, t.Letters, t.Bits)
	packed := t.Packed[:packedSize(t.Len, t.Bits)]
	spell := func(dst []byte, start int64) { u.spell(dst, packed, start, next) }
	return digester{spell, make([]byte, min(digestBuffer, t.Starts[first+n]-t.Starts[first]))}
}

func (d digester) digest(record Span) uint64 {
	var hash xxhash.Digest
	hash.Reset()
	for x := record.Start; x < record.End; x += int64(len(d.buffer)) {
		letters := d.buffer[:min(int64(len(d.buffer)), record.End-x)]
		d.spell(letters, x)
		_, _ = hash.Write(letters) // It never fails.
	}
	return hash.Sum64()
}

// Digest returns what Text.Digest gave for record i.
func (v *View) Digest(i int64) uint64 {
	return binary.LittleEndian.Uint64(v.digests.bytes(i*digestSize, digestSize))
}

func (v *View) verifyDigests(ctx context.Context) {
	if v.meta.Lean {
		return
	}
	d := digester{v.Sequence, make([]byte, digestBuffer)}
	for i := int64(0); i < v.meta.Records && ctx.Err() == nil; i++ {
		if d.digest(v.Record(i)) != v.Digest(i) {
			v.digests.damaged("a digest does not match the sequence")
		}
	}
}
