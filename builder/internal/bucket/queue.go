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
	failed  bool
}

// take waits for a group. It reports false once all are settled, or any thread
// has said that it failed.
func (q *queue) take(failed bool) (group, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.failed = q.failed || failed
	for q.busy--; len(q.groups) == 0 && q.busy > 0 && !q.failed; {
		q.hungry.Store(true)
		q.changed.Wait()
	}
	if len(q.groups) == 0 || q.failed {
		q.changed.Broadcast()
		return group{}, false
	}
	q.busy++
	last := len(q.groups) - 1
	g := q.groups[last]
	q.groups = q.groups[:last]
	return g, true
}

func (q *queue) give(groups []group) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.groups = append(q.groups, groups...)
	q.hungry.Store(false)
	if len(groups) > 0 {
		q.changed.Broadcast()
	}
}
