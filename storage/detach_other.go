//go:build !linux && !darwin

package storage

// detachFile reports that a mapping cannot be parted from its file here.
func detachFile([]byte) bool { return false }
