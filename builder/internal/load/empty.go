package load

import (
	"runtime"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
)

// Empty returns the resources that o allows, for a job that gets its text from
// elsewhere than sequence files, and frees that itself. The job cannot do with
// less memory than least, and ample is enough.
func Empty(o Options, least, ample int64) (*Input, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	in := &Input{Result: new(seqfile.Result), Threads: min(o.Threads, maxThreads), ample: minLimit + ample, refusal: o.Refusal}
	if in.Threads == 0 {
		in.Threads = min(runtime.GOMAXPROCS(0), maxThreads)
	}
	in.setBudget(o.Memory, 0)
	if in.limit < in.least || in.Budget.Left() < least {
		return nil, in.Explain(new(mem.ExceededError)) // Explain gives it its figures.
	}
	return in, nil
}
