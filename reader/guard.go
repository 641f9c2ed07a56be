package reader

import (
	"errors"
	"fmt"

	"github.com/lrindex/lrindex/index"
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
	left := false
	defer func() {
		if !left {
			guard.Leave(ix.catch(recover(), &err), &err)
		}
	}()
	query(v)
	left = guard.TryLeave()
	return nil
}

// catch turns a panic that reports damage into an error, and returns any other.
func (ix *Index) catch(recovered any, err *error) any {
	if damage, ok := recovered.(*index.Damage); ok {
		*err = ix.explain(damage)
		return nil
	}
	return recovered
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
