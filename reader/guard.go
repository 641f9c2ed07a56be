package reader

import (
	"errors"
	"fmt"

	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// read runs a query, which must not keep v. If it returns an error, the query's results
// must be discarded. The caller's code must never run inside it, where its own
// faults and panics could be taken for damage.
func (ix *Index) read(query func(v *index.View)) (err error) {
	v := ix.view.Load()
	guard, ok := ix.file.Enter()
	if !ok {
		return ErrClosed
	}
	open := visit{ix, guard}
	defer func() {
		if open.index != nil {
			open.abandon(recover(), &err)
		}
	}()
	query(v)
	if !guard.Sound() {
		return ErrDamaged
	}
	guard.End()
	open.index = nil
	return nil
}

// A visit is a guarded read. Its index is nil once it has ended well.
type visit struct {
	index *Index
	guard storage.Guard
}

// abandon ends a read that panicked or found the file changed, and says why in
// err. A panic that the file did not cause goes on.
func (open *visit) abandon(recovered any, err *error) {
	if damage, ok := recovered.(*index.Damage); ok {
		recovered, *err = nil, open.index.explain(damage)
	}
	open.guard.Leave(recovered, err)
}

func (ix *Index) explain(damage *index.Damage) error {
	switch {
	case errors.Is(damage.Cause, ErrDamaged):
		return damage.Cause // A checksum failed, and storage has said where.
	case ix.path == "":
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
