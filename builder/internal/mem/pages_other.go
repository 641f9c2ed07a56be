//go:build !linux

package mem

func resize(old []byte, size int) ([]byte, error) { return resizeOnHeap(old, size), nil }
