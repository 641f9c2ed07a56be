//go:build !linux

package storage

import "github.com/edsrzf/mmap-go"

// reserve returns addresses whose pages take memory only once they are written.
func reserve(size int) ([]byte, error) { return mmap.MapRegion(nil, size, mmap.RDWR, mmap.ANON, 0) }
