package storage

import (
	"bytes"
	"errors"
	"runtime/debug"
	"sync"
	"testing"
)

// eachDetach runs test with Close as it is here, and as it is on Windows.
func eachDetach(t *testing.T, test func(*testing.T)) {
	t.Run("host", test)
	t.Run("portable", func(t *testing.T) {
		detach = func([]byte) bool { return false }
		defer func() { detach = detachFile }()
		test(t)
	})
}

func TestGuardLetsOtherPanicsPass(t *testing.T) {
	f := open(t, save(t, encode(t, sample(1))))
	var null *int
	for name, read := range map[string]func() error{
		"value":       func() error { panic("mine") },
		"nil pointer": func() error { *null = 1; return nil },
		"bounds":      func() error { return []error{}[f.Size()] },
	} {
		func() {
			defer func() {
				if r := recover(); r == nil || name == "value" && r != "mine" {
					t.Errorf("%s: recovered %v", name, r)
				}
			}()
			f.Read(read)
		}()
		if debug.SetPanicOnFault(false) {
			t.Errorf("%s: the guard is still on", name)
		}
	}
}

func TestGuardRestoresTheSetting(t *testing.T) {
	f := open(t, save(t, encode(t, sample(1))))
	for _, setting := range []bool{false, true} {
		debug.SetPanicOnFault(setting)
		must(t, f.Read(func() error { return f.Read(func() error { return nil }) }))
		if debug.SetPanicOnFault(false) != setting {
			t.Errorf("%v was not restored", setting)
		}
	}
}

func firstByte(f *File, s *Section) (b byte, err error) {
	err = f.Read(func() error { b = s.Data[0]; return nil })
	return b, err
}

func TestGuardAllocatesNothing(t *testing.T) {
	f := open(t, save(t, encode(t, sample(1))))
	s, _ := f.Section("MANY")
	if n := testing.AllocsPerRun(100, func() { firstByte(f, s) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkGuard(b *testing.B) {
	f := open(b, save(b, encode(b, sample(1))))
	s, _ := f.Section("MANY")
	for b.Loop() {
		firstByte(f, s)
	}
}

func TestClosedFile(t *testing.T) {
	loaded, err := Load(encode(t, sample(1)), known)
	must(t, err)
	for _, f := range []*File{loaded, open(t, save(t, encode(t, sample(1))))} {
		must(t, f.Close())
		must(t, f.Close())
		wantError(t, f.Read(func() error { panic("read a closed file") }), ErrClosed, "")
		wantError(t, f.Verify(t.Context()), ErrClosed, "")
		if _, ok := f.Section("MANY"); ok || len(f.Sections()) != 4 {
			t.Errorf("Section gives %v, Sections %v", ok, f.Sections())
		}
	}
}

// A read that is overtaken by Close, a collection and more mappings must not
// find another file at its addresses.
func TestGuardKeepsTheAddresses(t *testing.T) {
	eachDetach(t, func(t *testing.T) {
		f, other := open(t, save(t, encode(t, sample(1)))), save(t, encode(t, sample(2)))
		s, _ := f.Section("MANY")
		err := f.Read(func() error {
			must(t, f.Close())
			reclaim()
			for range 8 {
				open(t, other)
			}
			if !bytes.Equal(s.Data, sample(1)[2].data) {
				t.Error("read another file's bytes")
			}
			return nil
		})
		if err != nil {
			wantError(t, err, ErrClosed, "")
		}
	})
}

func TestCloseRacesWithReads(t *testing.T) {
	eachDetach(t, func(t *testing.T) {
		path, want := save(t, encode(t, sample(1))), sample(1)[2].data
		for range 10 {
			f := open(t, path)
			var started, group sync.WaitGroup
			for range 3 {
				started.Add(1)
				group.Go(func() {
					started.Done()
					got, err := readSection(f, "MANY")
					for err == nil && bytes.Equal(got, want) {
						got, err = readSection(f, "MANY")
					}
					if !errors.Is(err, ErrClosed) {
						t.Errorf("the reads ended in wrong bytes or %v", err)
					}
				})
			}
			started.Wait()
			group.Go(func() { f.Close() })
			must(t, f.Close())
			group.Wait()
		}
	})
}

func TestLoadedBytesReusedUnderARead(t *testing.T) {
	data := encode(t, sample(1))
	f, err := Load(data, known)
	must(t, err)
	g, _ := f.Enter()
	must(t, f.Close())
	clear(data[:len(data)/2]) // The trailer stays.
	if g.Sound() {
		t.Error("the read is sound")
	}
	g.Leave(nil, &err)
	wantError(t, err, ErrClosed, "")
}
