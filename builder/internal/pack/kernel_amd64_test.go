//go:build !purego

package pack

import (
	"testing"

	"golang.org/x/sys/cpu"
)

func TestKernelsNeedEachFeatureThatTheyUse(t *testing.T) {
	real := cpu.X86
	defer func() { cpu.X86 = real }()
	features := map[string]*bool{"AVX": &cpu.X86.HasAVX, "AVX2": &cpu.X86.HasAVX2, "BMI1": &cpu.X86.HasBMI1}
	for _, missing := range []string{"AVX", "AVX2", "BMI1", "nothing"} {
		for name, has := range features {
			*has = name != missing
		}
		if got := canRunKernels(); got != (missing == "nothing") {
			t.Errorf("with %s missing: %v", missing, got)
		}
	}
}
