// Package tier says which kernels this CPU runs. The choice is made, and the
// tiers are described, in index/internal/tier, which the builder may not import.
package tier

import "github.com/lrindex/lrindex/index"

// A Tier is a set of kernels, or inner loops in assembly. A CPU that runs one
// runs those before it, so a test can try every tier up to Best.
type Tier int

// The tiers, numbered as by [index.KernelTier].
const (
	Portable Tier = iota
	Base
	AVX2
	AVX512
)

// Best is the last tier that this CPU runs.
var Best = Tier(index.KernelTier())
