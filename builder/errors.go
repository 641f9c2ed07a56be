package builder

import (
	"errors"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/part"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
)

var (
	// ErrOptions is wrapped by the error for a call that is wrong whatever the
	// inputs hold, such as one with a negative number of threads.
	ErrOptions = option.ErrInvalid

	// ErrExists is wrapped by the error for an output that only Options.Force
	// would replace.
	ErrExists = errors.New("the file exists and is not an index")

	// ErrNotPart is wrapped by the error for a file that should be a part and is
	// something else, such as a whole index.
	ErrNotPart = part.ErrNotPart

	// ErrPathList is wrapped by the warning for an input that looks like a list of
	// the files to index, and is itself indexed as bytes.
	ErrPathList error = seqfile.PathList
)

// A MemoryError reports that a build does not fit its memory. It is
//
//	struct {
//		Need  int64 // an Options.Memory to try again with, in bytes
//		Limit int64 // what the build was allowed, in bytes
//	}
//
// A build is refused before it sorts, with a Need that is enough for all of it.
// It may be refused again, with a larger Need, only if the input proves to have
// exceptionally many repeats to store, if it takes the full sorter, or if the first
// limit could not even decompress it. A
// comparison may also be refused for what its backgrounds take: to decompress or,
// at a quorum between 1 and all, for their matches.
type MemoryError = mem.ExceededError

// A Setting is an option that an error or a warning names. It is
//
//	struct {
//		Option string   // a field of Options or CompareOptions, such as "MinLength"
//		Values []string // none if the message means the option itself
//	}
//
// A value is a number, one of the alphabets "dna", "protein" and "bytes", or a
// pattern of Exclude, which alone may have several.
type Setting = option.Setting

// Reword returns the text of an error or a warning, as this package or package
// scan gave it, with word's result in place of each Setting that it names. So a
// program can speak of its own flags. If word returns "", for an option that the
// program does not offer, advice to use it is left out. Any other mention of it
// stays as it was.
func Reword(err error, word func(Setting) string) string { return option.Reword(err, word) }
