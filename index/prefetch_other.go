//go:build !amd64 && !arm64

package index

const canPrefetch = false

func prefetch(uintptr) {}
