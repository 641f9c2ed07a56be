package builder

import "github.com/lrindex/lrindex/builder/internal/mem"

// A MemoryError reports that a build does not fit its memory. It is
//
//	struct {
//		Need  int64 // an Options.Memory to try again with, in bytes
//		Limit int64 // what the build was allowed, in bytes
//	}
//
// A build is refused before it sorts, with a Need that is enough for all of it.
// It may be refused again, with a larger Need, only if the input proves
// exceptionally repetitive, or if the first limit could not even decompress it.
type MemoryError = mem.ExceededError
