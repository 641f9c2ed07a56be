package builder

import "github.com/lrindex/lrindex/builder/internal/load"

// loading returns the options that bear on reading the inputs.
func (b *build) loading() load.Options {
	return load.Options{
		Alphabet: b.Alphabet, BothStrands: b.BothStrands, RenameDuplicates: b.RenameDuplicates,
		PrefixNames: b.PrefixNames, Exclude: b.Exclude, Mask: b.Mask, SkipUnknown: b.SkipUnknown,
		Threads: b.Threads, Memory: b.Memory, Warn: b.Warn, Need: b.ampleMemory,
	}
}
