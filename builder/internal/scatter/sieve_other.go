//go:build !amd64 || purego

package scatter

// No tier of this platform calls these kernels.
var sieveAVX2, sieveAVX512 func(offsets []uint32, text []byte, n int, r *bucketRange) int
