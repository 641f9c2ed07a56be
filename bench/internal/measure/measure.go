// Package measure times jobs in interleaved rounds. A job is a whole process,
// whose peak memory is taken too, or a function.
package measure

import (
	"cmp"
	"runtime"
	"slices"
	"time"
)

// A Sample is one run of a job.
type Sample struct {
	Time   time.Duration
	CPU    time.Duration // a process's user and system time, on all its threads
	Peak   int64         // resident bytes; 0 if the system does not tell
	Output string        // a process's standard output, if it was kept
	Log    []Line        // a process's standard error
}

// A Line is one that a process logged, and how long after its start.
type Line struct {
	After time.Duration
	Text  string
}

// A Job does something once and measures it.
type Job func() (Sample, error)

// Func returns the job of calling f. It collects garbage first, so that no job
// pays for another's.
func Func(f func() error) Job {
	return func() (Sample, error) {
		runtime.GC()
		start := time.Now()
		err := f()
		return Sample{Time: time.Since(start)}, err
	}
}

// A Series is every run of one job. It is never empty.
type Series []Sample

// Median returns the run of median time; of two, the faster.
func (s Series) Median() Sample {
	sorted := slices.SortedFunc(slices.Values(s), func(a, b Sample) int { return cmp.Compare(a.Time, b.Time) })
	return sorted[(len(s)-1)/2]
}

// Seconds returns the median time.
func (s Series) Seconds() float64 { return s.Median().Time.Seconds() }

// Peak returns the highest peak of any run.
func (s Series) Peak() int64 {
	return slices.MaxFunc(s, func(a, b Sample) int { return cmp.Compare(a.Peak, b.Peak) }).Peak
}

// A Plan says how often to run each job.
type Plan struct {
	Rounds   int           // at least 1
	Patience time.Duration // a job that has taken this long in all is not run again
}

// Compare runs the jobs in turn, round after round, so that a change in the
// machine's speed reaches all of them. It returns a Series for each.
func (p Plan) Compare(jobs ...Job) ([]Series, error) {
	series, spent := make([]Series, len(jobs)), make([]time.Duration, len(jobs))
	for round := range p.Rounds {
		for i, job := range jobs {
			if round > 0 && spent[i] >= p.Patience {
				continue
			}
			sample, err := job()
			if err != nil {
				return nil, err
			}
			series[i] = append(series[i], sample)
			spent[i] += sample.Time
		}
	}
	return series, nil
}
