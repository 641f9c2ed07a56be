package dataset

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
)

// BGZF returns in compressed as bgzip does it: in gzip members of under 64 KiB,
// each with its size in its header, and an empty one at the end.
func (s Store) BGZF(in Input) (Input, error) {
	const (
		blockText = 0xff00
		sizeAt    = 16 // in a member, the place of its size less 1
	)
	return s.derive(in, "bgz", func(w io.Writer, r *bufio.Reader) error {
		var block bytes.Buffer
		z := gzip.NewWriter(&block)
		for {
			block.Reset()
			z.Reset(&block)
			z.Extra = []byte{'B', 'C', 2, 0, 0, 0}
			n, err := io.Copy(z, io.LimitReader(r, blockText))
			if err := errors.Join(err, z.Close()); err != nil {
				return err
			}
			if n == 0 {
				_, err := io.WriteString(w, bgzfEnd)
				return err
			}
			binary.LittleEndian.PutUint16(block.Bytes()[sizeAt:], uint16(block.Len()-1))
			if _, err := block.WriteTo(w); err != nil {
				return err
			}
		}
	})
}

// bgzfEnd is the empty member that ends a BGZF file. Readers know it by its bytes.
const bgzfEnd = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"
