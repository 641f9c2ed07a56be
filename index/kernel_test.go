package index

import "testing"

// eachKernel runs test on the portable kernels and, if this CPU has them, on
// the vector ones.
func eachKernel(t *testing.T, test func(t *testing.T)) {
	if vector {
		t.Run("vector", test)
		vector = false
		defer func() { vector = true }()
	}
	t.Run("portable", test)
}
