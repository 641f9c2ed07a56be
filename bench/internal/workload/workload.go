// Package workload runs queries through each method in the same way, and sums
// the answers, so that none can be skipped and all can be compared.
//
// Each loop is written out for its method: a call through a function value
// would cost as much as the fastest of them do.
package workload

import "github.com/lrindex/lrindex/index"

// A Sum is a digest of queries and their answers, in any order.
type Sum uint64

func weight(answer index.Span) Sum { return Sum(answer.Start*0x3779b97f4a7c15 + answer.End) }

// term is the Sum of the answer to the interval that starts at x.
func term(x int64, answer index.Span) Sum { return Sum(x+1) * weight(answer) }

func terms(x int64, answers []index.Span) (sum Sum) {
	for _, answer := range answers {
		sum += term(x, answer)
	}
	return sum
}

// runTerm is the Sum of the intervals of a run.
func runTerm(r index.Run) Sum { return Sum((r.End-r.Start)*(r.Start+r.End+1)>>1) * weight(r.Answer) }
