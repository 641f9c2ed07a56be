//go:build (amd64 || arm64) && !purego

package mismatch

// prefetchPlanes asks for positions p and p+length of each seed, where p is
// sign*place + offset. They may lie outside the planes.
//
//go:noescape
func prefetchPlanes(t planes, seeds []uint64, sign, offset, length int64)

//go:noescape
func prefetchWords(words []uint64)

//go:noescape
func prefetchMembers(members []member, variants []variant)
