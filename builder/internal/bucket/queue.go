package bucket

import (
	"sync"
	"sync/atomic"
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
