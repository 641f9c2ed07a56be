package bucket

import (
	"sync"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
)

// A queue holds the groups that no thread has taken.
type queue struct {
	hungry atomic.Bool // a thread waits, and nobody has answered

	mu      sync.Mutex
	changed sync.Cond
	groups  []group
	busy    int // threads that may yet give groups
	closed  bool
}

func newQueue(groups []group, threads int) *queue {
	q := &queue{groups: groups, busy: threads}
	q.changed.L = &q.mu
	return q
}

// take waits for a group. It reports false once all are settled, or q is closed.
func (q *queue) take() (group, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.busy--; len(q.groups) == 0 && q.busy > 0 && !q.closed; {
		q.hungry.Store(true)
		q.changed.Wait()
	}
	if len(q.groups) == 0 || q.closed {
		return group{}, false
	}
	q.busy++
	last := len(q.groups) - 1
	g := q.groups[last]
	q.groups = q.groups[:last]
	return g, true
}

// give answers a hungry thread, perhaps with nothing.
func (q *queue) give(groups []group) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.groups = append(q.groups, groups...)
	q.hungry.Store(false)
	if len(groups) > 0 {
		q.changed.Broadcast()
	}
}

// close sends all threads home. Each calls it as it leaves: by then either every
// group is settled or the sort has failed.
func (q *queue) close() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.closed = true
	q.changed.Broadcast()
}

// A stack holds the groups that one thread has yet to split.
type stack struct {
	groups  []group
	budget  *mem.Budget
	charged int64 // bytes reserved from the budget
}

const (
	groupSize = 64   // bytes
	freeStack = 2048 // groups that fixedMemory allows for
)

func newStack(budget *mem.Budget) stack { return stack{groups: make([]group, 0, 16), budget: budget} }

func (s *stack) free() { s.budget.Release(s.charged) }

func (s *stack) push(g group) error {
	if len(s.groups) == cap(s.groups) {
		if err := s.grow(); err != nil {
			return err
		}
	}
	s.groups = append(s.groups, g)
	return nil
}

// grow doubles the stack, and charges the budget for it, for the garbage, and
// for the queue that it may be shared through.
func (s *stack) grow() error {
	n := cap(s.groups)
	if n >= freeStack {
		charge := 3 * groupSize * int64(n)
		if err := s.budget.Reserve(charge); err != nil {
			return err
		}
		s.charged += charge
	}
	s.groups = append(make([]group, 0, 2*n), s.groups...)
	return nil
}

func (s *stack) pop() group {
	last := len(s.groups) - 1
	g := s.groups[last]
	s.groups = s.groups[:last]
	return g
}

// takeHalf removes every second group, but none of more than largest items.
func (s *stack) takeHalf(largest int) (taken []group) {
	kept := s.groups[:0]
	for i, g := range s.groups {
		if i%2 == 0 && len(g.items) <= largest {
			taken = append(taken, g)
		} else {
			kept = append(kept, g)
		}
	}
	s.groups = kept
	return taken
}
