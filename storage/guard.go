package storage

import (
	"reflect"
	"runtime"
	"runtime/debug"
)

// Guard protects one goroutine's reads of a File's sections. It allocates
// nothing and, unless the File has a cache, takes no lock and writes no shared
// memory.
type Guard struct {
	contents *contents
	previous bool  // the goroutine's earlier debug.SetPanicOnFault
	began    epoch // with a cache
}

// Enter begins a guarded read, or returns false if the File is closed. After
// true, the same goroutine must call [Guard.Leave] from a deferred function,
// as [File.Read] does. Guards may nest.
func (f *File) Enter() (g Guard, ok bool) {
	c := f.live.Load()
	if c == nil {
		return Guard{}, false
	}
	if c.cache != nil {
		g.began = c.cache.pin()
	}
	return Guard{c, debug.SetPanicOnFault(true), g.began}, true
}

// TryEnter is a shortcut for [File.Enter]. It fails if the File is closed or has
// a cache; then call [Guard.End], and Enter.
func (f *File) TryEnter() Guard { return Guard{f.direct.Load(), debug.SetPanicOnFault(true), 0} }

// Entered reports whether TryEnter succeeded. The two are apart so that each is
// inlined.
func (g Guard) Entered() bool { return g.contents != nil }

// Leave ends a guarded read; recovered is what recover returned. If the file
// was closed, truncated or overwritten meanwhile, or could not be read, Leave
// sets *err, and whatever was read must be discarded. Any other panic goes on.
//
// A file cut inside a page reads as zeros there, with no fault, even in blocks
// already checked. Comparing the trailer after the read catches that.
func (g Guard) Leave(recovered any, err *error) {
	c := g.contents
	intact := c.intact()
	debug.SetPanicOnFault(g.previous)
	if c.cache != nil {
		c.cache.unpin(g.began)
	}
	if recovered != nil || !intact {
		*err = c.explain(recovered, intact)
	}
}

// Sound is a shortcut for a read that ran to its end. If it returns true, call
// [Guard.End] in place of Leave; if not, Leave decides. It may fault like the
// read itself, and so is cheaper than Leave, which needs a deferred call of its
// own.
func (g Guard) Sound() bool {
	ok := le.Uint64(g.contents.seal.Load()[:]) == g.contents.trailer
	runtime.KeepAlive(g.contents)
	return ok
}

// brokenSeal equals no trailer. Sound is given it in place of the file's when a
// read must end in Leave: after Close, and always with a cache. That way, one
// comparison covers every case.
var brokenSeal [trailerSize]byte

// End ends a read that was Sound. The two are apart so that each is inlined.
func (g Guard) End() { debug.SetPanicOnFault(g.previous) }

// Read calls read under a [Guard], and returns the guard's error or else
// read's.
func (f *File) Read(read func() error) (err error) {
	g, ok := f.Enter()
	if !ok {
		return ErrClosed
	}
	defer func() { g.Leave(recover(), &err) }()
	return read()
}

// Yield lets a cache evict in the middle of a long guarded read. Every block
// that was checked before it counts as unchecked again until its bit is seen.
func (g *Guard) Yield() {
	if c := g.contents.cache; c != nil {
		c.unpin(g.began)
		g.began = c.pin()
	}
}

// Yield does nothing.
//
// Deprecated: use [Guard.Yield]. A cache has to know which read yields.
func (f *File) Yield() {}

// intact reports whether the file is open, and its trailer can be read and has
// its first value.
func (c *contents) intact() (ok bool) {
	defer func() {
		if !ok {
			_ = recover() // only the load of the trailer can have panicked
		}
	}()
	return le.Uint64(c.last[:]) == c.trailer && !c.closed.Load()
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
