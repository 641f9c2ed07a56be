//go:build (amd64 || arm64) && !purego

package mismatch

import "unsafe"

// prefetchEach asks for byte (word&mask*factor + offset)/4 after base, for each word,
// and for the byte length after that. They may lie outside any array.
//
//go:noescape
func prefetchEach(base unsafe.Pointer, words []uint64, mask uint64, factor, offset, length int64)

//go:noescape
func prefetchWords(words []uint64)
