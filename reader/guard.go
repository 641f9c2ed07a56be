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
	_, err := ix.guarded(query, Span{}, Span{})
	return err
}

// guarded runs query under the file's guard. A nil query stands for
// v.LongestIn(record, s), whose answer it returns: a closure would double the
// instructions of [Record.Longest].
func (ix *Index) guarded(query func(v *index.View), record, s Span) (hit Span, err error) {
	v := ix.view.Load()
	guard, ok := ix.file.Enter()
	if !ok {
		return Span{}, ErrClosed
	}
	open := visit{ix, guard}
	defer func() {
		if open.index != nil {
			if open.leave(recover(), &err); err != nil {
				hit = Span{}
			}
		}
	}()
	if query == nil {
		hit = v.LongestIn(record, s)
	} else {
		query(v)
	}
	if guard.Sound() {
		guard.End()
		open.index = nil
	}
	return
}

// A visit is a guarded read. Its index is nil once it has ended by the shortcut.
type visit struct {
	index *Index
	guard storage.Guard
}

// leave ends a read that panicked or was not Sound, and says in err what went
// wrong, if anything did. A panic that the file did not cause goes on.
func (open *visit) leave(recovered any, err *error) {
	if damage, ok := recovered.(*index.Damage); ok {
		recovered, *err = nil, open.index.explain(damage)
	}
	open.guard.Leave(recovered, err)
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
