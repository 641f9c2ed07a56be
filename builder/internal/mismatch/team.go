package mismatch

import (
	"context"
	"sync/atomic"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
)

// A team is the threads that do the jobs of a pass. One job may be most of the
// work, so once a thread has run out of jobs, the others hand it groups that they
// would have solved next, at any depth of their pivot steps.
type team struct {
	tasks []*task
	ready chan *task

	// One task for two threads may grow to hold a whole tile. That keeps them busy when
	// there are fewer jobs, and the rest stay small to save memory.
	small, large chan *task

	hungry  atomic.Bool           // whether some thread has run out of jobs
	running atomic.Int64          // threads that still have jobs, and tasks not done
	failure atomic.Pointer[error] // the first, which stops all the threads
}

// A task is a group that is handed to another thread, with a copy of its members.
// That thread gives their candidates to the frontier, so nobody waits for it.
type task struct {
	scratch scratch
	members []member
	group
	shape *shape
	first int
	home  chan *task // where it waits when free
}

// tasksEach is enough tasks for a thread that it seldom has to sleep between two.
const tasksEach = 3

func newTeam(threads int, budget *mem.Budget) *team {
	t := new(team)
	for range tasksEach * threads {
		t.tasks = append(t.tasks, &task{scratch: scratch{budget: budget}})
	}
	return t
}

func (t *team) release() {
	for _, task := range t.tasks {
		task.scratch.release()
	}
}

// run does so many jobs, starting them in order, and all the tasks that they make.
func (t *team) run(ctx context.Context, workers []*worker, jobs int, do func(w *worker, job int) error) error {
	n := tasksEach * len(workers)
	t.small, t.large, t.ready = make(chan *task, n), make(chan *task, n), make(chan *task, n)
	for i, task := range t.tasks[:n] {
		if task.home = t.small; i < len(workers)/2 {
			task.home = t.large
		}
		task.home <- task
	}
	t.hungry.Store(false)
	t.running.Store(int64(len(workers)))
	t.failure.Store(nil)

	var next atomic.Int64
	var threads parallel.Group
	for _, w := range workers {
		w.solver.team = t
		defer func() { w.solver.team = nil }()
		threads.Go(func() error {
			t.finish(func() error {
				for job := int(next.Add(1)) - 1; job < jobs; job = int(next.Add(1)) - 1 {
					if err := t.stopped(ctx); err != nil {
						return err
					}
					if err := do(w, job); err != nil {
						return err
					}
				}
				return nil
			})
			t.hungry.Store(true)
			for task := range t.ready {
				t.finish(func() error { return w.solveTask(task) })
				task.home <- task
			}
			return nil
		})
	}
	if err := threads.Wait(); err != nil {
		return err
	}
	return parallel.Raise(t.failed())
}

// finish calls f, unless the team has failed, and counts it as no longer running.
func (t *team) finish(f func() error) {
	defer func() {
		if t.running.Add(-1) == 0 {
			close(t.ready)
		}
	}()
	if t.failed() == nil {
		parallel.Watch(f, func(err error) { t.failure.CompareAndSwap(nil, &err) })
	}
}

func (t *team) failed() error {
	if t == nil || t.failure.Load() == nil {
		return nil
	}
	return *t.failure.Load()
}

// stopped returns the reason for a thread to stop, or nil. The team may be nil.
func (t *team) stopped(ctx context.Context) error {
	if err := t.failed(); err != nil {
		return err
	}
	return ctx.Err()
}

// solveOrHandOver solves g, or leaves it to a thread that has nothing to do.
func (s *solver) solveOrHandOver(g group) error {
	n, t := len(g.variants), s.team
	if n < s.sizes.minHanded || t == nil || !t.hungry.Load() {
		return s.solve(g)
	}
	small := t.small
	if n > s.sizes.smallTask {
		small = nil
	}
	var free *task
	select {
	case free = <-small:
	case free = <-t.large:
	default:
		return s.solve(g)
	}
	if err := free.copy(s, g); err != nil {
		return err
	}
	t.running.Add(1)
	t.ready <- free
	return nil
}

func (t *task) copy(from *solver, g group) error {
	if err := resize(&t.scratch, &t.members, len(g.variants)); err != nil {
		return err
	}
	if err := resize(&t.scratch, &t.variants, len(g.variants)); err != nil {
		return err
	}
	for i, v := range g.variants {
		t.members[i], t.variants[i] = from.members[memberOf(v)], withMember(v, i)
		t.members[i].reach = 0
	}
	t.column, t.mismatches, t.shape, t.first = g.column, g.mismatches, from.shape, from.first
	return nil
}

func (w *worker) solveTask(t *task) error {
	s, own := w.solver, w.solver.members
	defer func() { s.members = own }()
	s.members = t.members
	s.begin(t.shape, t.first)
	if err := s.solve(t.group); err != nil {
		return err
	}
	return w.report(t.members, t.variants)
}
