//go:build !(amd64 || arm64) || purego

package tier

// Best is the last tier that this CPU runs.
const Best = Portable
