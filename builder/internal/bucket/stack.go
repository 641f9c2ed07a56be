package bucket

import "github.com/lrindex/lrindex/builder/internal/mem"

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
