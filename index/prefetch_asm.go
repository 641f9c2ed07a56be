//go:build (amd64 || arm64) && !purego

package index

// canPrefetch says whether prefetch does anything.
const canPrefetch = true

// prefetch asks for the cache line at an address, which may be any. Every amd64
// and arm64 processor has the instruction.
func prefetch(address uintptr)
