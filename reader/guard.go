package reader

import (
	"fmt"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// read runs a query, which must not keep v. If it returns an error, the query's
// results must be discarded. The caller's code must never run inside it, where
// its own faults and panics could be taken for damage. Reads must not nest.
func (ix *Index) read(query func(v *index.View)) error {
	return (&Record{index: ix}).guarded(0, 0, query).err
}

// readLong is read for a query of more blocks than a cache should hold. Now and
// then, when it is using none, it calls the guard's Yield.
func (ix *Index) readLong(query func(v *index.View, guard *storage.Guard)) (out outcome) {
	guard, ok := ix.file.Enter()
	if !ok {
		return outcome{err: ErrClosed}
	}
	open := visit{ix, guard}
	defer func() { open.leave(recover(), &out) }()
	query(ix.view.Load(), &open.guard)
	return out
}

// An outcome is one variable, so that a deferred function reaches it by one pointer.
type outcome struct {
	hit Span
	err error
}

// guarded reads the file under its guard. Given a part of r, it returns the
// longest repeat that covers it. Otherwise it runs query.
//
// [Record.Longest] is written out here, and is no query, because its speed is
// that at which the cache misses of a caller's loop overlap. They do so only if
// very few instructions lie between them: a dozen more can cost a fifth of the
// speed. Run the benchmark's query suite after any change.
func (r *Record) guarded(start, end int64, query func(v *index.View)) (out outcome) {
	ix := r.index
	ix.lines.Prefetch(r.span.Start + start)
	open := visit{ix, ix.file.TryEnter()}
	if !open.guard.Entered() && !open.enter() {
		return outcome{err: ErrClosed}
	}
	defer func() {
		if open.index != nil {
			open.leave(recover(), &out)
		}
	}()
	switch v := ix.view.Load(); {
	case uint64(start) < uint64(end) && uint64(end) <= uint64(r.Len()): // A negative one counts as huge.
		out.hit = v.LongestIn(r.span, Span{Start: start, End: end})
	case query != nil:
		query(v)
	default:
		out.err = r.outOfRange(start, end)
	}
	if open.guard.Sound() {
		open.guard.End()
		open.index = nil
	}
	return out
}

// A visit is a guarded read. Its index is nil once it has ended by the shortcut.
type visit struct {
	index *Index
	guard storage.Guard
}

// enter begins a read for which the shortcut failed, unless the file is closed.
func (open *visit) enter() (ok bool) {
	open.guard.End()
	open.guard, ok = open.index.file.Enter()
	return ok
}

// leave ends a read that panicked or was not Sound, and says in out what went
// wrong, if anything did. A panic that the file did not cause goes on.
func (open *visit) leave(recovered any, out *outcome) {
	if damage, ok := recovered.(*index.Damage); ok {
		recovered, out.err = nil, open.index.explain(damage)
	}
	if open.guard.Leave(recovered, &out.err); out.err != nil {
		out.hit = Span{}
	}
}

// A blockError says why a block cannot be had: it fails its checksum, or it
// cannot be read. Package storage has given it its kind and the file's name.
type blockError struct{ error }

func (ix *Index) explain(damage *index.Damage) error {
	if cause, ok := damage.Cause.(blockError); ok {
		return cause.error
	}
	if ix.path == "" {
		return fmt.Errorf("%w: %v", ErrDamaged, damage)
	}
	return fmt.Errorf("%s: %w: %v", ix.path, ErrDamaged, damage)
}

// get is read for a query with a result, which is zero if it fails.
func get[T any](ix *Index, query func(v *index.View) T) (T, error) {
	var result T
	if err := ix.read(func(v *index.View) { result = query(v) }); err != nil {
		var zero T
		return zero, err
	}
	return result, nil
}
