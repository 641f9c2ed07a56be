//go:build !purego

package tier

import "golang.org/x/sys/cpu"

// Best is the last tier that this CPU runs.
var Best = best()

// best asks for every extension, since a virtual machine can hide any one.
func best() Tier {
	switch x := &cpu.X86; {
	case !x.HasAVX || !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return Base
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512CD && x.HasAVX512DQ && x.HasAVX512VL &&
		x.HasAVX512VBMI && x.HasAVX512VBMI2 && x.HasAVX512VPOPCNTDQ:
		return AVX512
	}
	return AVX2
}
