//go:build !linux && !darwin && !windows

package mem

import "math"

// Available returns math.MaxInt64: this system is not asked what it has free.
func Available() int64 { return math.MaxInt64 }
