package storage

import (
	"reflect"
	"runtime"
	"runtime/debug"
)

// Guard protects one goroutine's reads of a File's sections. It takes no lock,
// writes no shared memory and allocates nothing.
type Guard struct {
	contents *contents
	previous bool // the goroutine's earlier debug.SetPanicOnFault
}

// Enter begins a guarded read, or returns false if the File is closed. After
// true, the same goroutine must call [Guard.Leave] from a deferred function,
// as [File.Read] does. Guards may nest.
func (f *File) Enter() (g Guard, ok bool) {
	if c := f.live.Load(); c != nil {
		return Guard{c, debug.SetPanicOnFault(true)}, true
	}
	return Guard{}, false
}

// Leave ends a guarded read; recovered is what recover returned. If the file
// was closed, truncated or overwritten meanwhile, or could not be read, Leave
// sets *err, and whatever was read must be discarded. Any other panic goes on.
//
// A file cut inside a page reads as zeros there, with no fault, even in blocks
// already checked. Comparing the trailer after the read catches that.
func (g Guard) Leave(recovered any, err *error) {
	intact := g.contents.intact()
	debug.SetPanicOnFault(g.previous)
	if recovered != nil || !intact {
		*err = g.contents.explain(recovered, intact)
	}
}

// Sound is a shortcut for a read that ran to its end. If it returns true, call
// [Guard.End] in place of Leave. It may fault like the read itself, and so is
// cheaper than Leave, which needs a deferred call of its own.
func (g Guard) Sound() bool { return g.contents.sealed() }

// End ends a read that was Sound. The two are apart so that each is inlined.
func (g Guard) End() { debug.SetPanicOnFault(g.previous) }

// Read calls read under a [Guard], and returns the guard's error or else
// read's.
func (f *File) Read(read func() error) (err error) {
	g, ok := f.Enter()
	if !ok {
		return ErrClosed
	}
	left := false
	defer func() {
		if !left {
			g.Leave(recover(), &err)
		}
	}()
	err = read()
	if left = g.Sound(); left {
		g.End()
	}
	return err
}

// sealed reports whether the trailer has its first value.
func (c *contents) sealed() bool {
	ok := le.Uint64(c.last[:]) == c.trailer
	runtime.KeepAlive(c)
	return ok
}

// intact is like sealed, but returns false where that would fault.
func (c *contents) intact() (ok bool) {
	defer func() {
		if !ok {
			_ = recover() // only the load of the trailer can have panicked
		}
	}()
	return c.sealed()
}

// explain returns the error for a read that panicked or found the trailer
// changed. Bytes that change under a reader can break its bounds checks, so a
// changed file excuses any run-time error.
func (c *contents) explain(recovered any, intact bool) error {
	_, runtimeError := recovered.(runtime.Error)
	excused := recovered == nil || c.faulted(recovered) || runtimeError && !intact
	switch {
	case !excused:
		panic(recovered)
	case c.closed.Load():
		return ErrClosed
	case intact:
		return inFile(c.path, damaged("part of the file cannot be read from its disk"))
	}
	return inFile(c.path, damaged("the trailer does not match the header: the file's end is corrupt, "+
		"or it was truncated or overwritten while open"))
}

// faulted reports whether a panic is a memory fault inside the file's bytes.
func (c *contents) faulted(recovered any) bool {
	fault, ok := recovered.(interface{ Addr() uintptr })
	return ok && fault.Addr()-reflect.ValueOf(c.data).Pointer() < uintptr(len(c.data))
}
