//go:build !(amd64 || arm64) || purego

package index

const canPrefetch = false

func prefetch(uintptr) {}
