// Package refreader is a second reader of index files, for tests. It was
// written from format.md alone and shares no code with the product, so it shows
// that the document is complete and true. It is plain and slow, and trusts a
// file whose checksums hold.
package refreader

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/cespare/xxhash/v2"
)

// number reads a little-endian integer of size bytes.
func number(data []byte, at, size int64) int64 {
	var word [8]byte
	copy(word[:], data[at:at+size])
	return int64(binary.LittleEndian.Uint64(word[:]))
}

// unpack checks the container and returns its sections by tag.
func unpack(file []byte) (map[string][]byte, error) {
	if len(file) < 72 || string(file[:12]) != "\x89LRI\r\n\x1a\n\x01\x00\x00\x00" {
		return nil, errors.New("not an index of version 1")
	}
	word := func(at int64) int64 { return number(file, at, 8) }
	sumIs := func(at int64, data []byte) bool { return uint64(word(at)) == xxhash.Sum64(data) }
	count, length, table, directory := number(file, 12, 4), word(16), word(24), word(32)
	if !sumIs(56, file[:56]) || length != int64(len(file)) || uint64(word(length-8)) != uint64(word(56))|1<<63 {
		return nil, errors.New("bad header or trailer")
	}
	if !sumIs(40, file[table:directory]) || !sumIs(48, file[directory:][:32*count]) {
		return nil, errors.New("bad checksum table or directory")
	}
	sections := map[string][]byte{}
	for i := range count {
		entry := directory + 32*i
		tag, data := string(file[entry:entry+4]), file[word(entry+8):][:word(entry+16)]
		for at := 0; at < len(data); at += 4096 {
			if !sumIs(word(entry+24)+int64(at/4096*8), data[at:min(at+4096, len(data))]) {
				return nil, fmt.Errorf("bad block in %s", tag)
			}
		}
		if number(file, entry+4, 4)&1 == 0 {
			return nil, fmt.Errorf("%s is not marked required", tag)
		}
		sections[tag] = data
	}
	return sections, nil
}
