package index

import "github.com/lrindex/lrindex/index/internal/tier"

// KernelTier says which assembly this program uses on this CPU: 0 for none, 1
// for what any amd64 or arm64 runs, 2 for AVX2 and 3 for AVX-512. Results are
// the same with each. Package builder follows this choice.
func KernelTier() int { return int(tier.Best) }

// kernels is the tier in use. Tests lower it.
var kernels = tier.Best
