//go:build !unix && !windows

package storage

// discard has no way to give pages back here.
func discard([]byte) {}
