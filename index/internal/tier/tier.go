// Package tier says which kernels this CPU runs. A kernel is an inner loop in
// assembly. Each has a portable twin in Go, next to the place that calls it.
//
// This is the one choice for the whole module: builder/internal/tier passes it
// on to the builder. The build tag purego leaves out all of the module's
// assembly, and GODEBUG=cpu.avx512f=off or cpu.avx2=off lowers the tier.
package tier

// A Tier is a set of kernels. A CPU that runs one runs those before it, so a
// test can try every tier up to Best.
type Tier int

const (
	// Portable has no kernels.
	Portable Tier = iota

	// Base has what any amd64 or arm64 CPU runs. Those kernels exist for the
	// prefetch instruction, which Go cannot express.
	Base

	// AVX2 may also use BMI1, BMI2 and POPCNT. It must not use MOVBE or LZCNT,
	// which x/sys/cpu does not report.
	AVX2

	// AVX512 may also use AVX-512 F, BW, CD, DQ, VL, VBMI, VBMI2 and VPOPCNTDQ.
	AVX512
)
