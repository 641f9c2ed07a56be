package mem

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestMappingsStayOnHugePages(t *testing.T) {
	budget := NewBudget(1 << 30)
	arrays := make([]*Array[byte], 3) // They are in each other's way, so they must move.
	for i := range arrays {
		arrays[i], _ = Make[byte](budget, 0)
		defer arrays[i].Free()
	}
	for size := int64(minMapped); size < 100<<20; size = size*3/2 + 1 {
		for _, a := range arrays {
			if err := a.Resize(size); err != nil {
				t.Fatal(err)
			}
			if at := uintptr(address(a.Data)); at%hugePage != 0 {
				t.Fatalf("%d bytes lie at %#x", size, at)
			}
		}
	}
}

func TestFreeUnmaps(t *testing.T) {
	bothPagers(t, func(t *testing.T) {
		a, err := Make[byte](NewBudget(1<<30), 3<<20)
		if err != nil {
			t.Fatal(err)
		}
		file, err := os.Create(filepath.Join(t.TempDir(), "file"))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		last := a.Data[len(a.Data)-1:]
		if _, err := file.Write(last); err != nil {
			t.Fatalf("before Free: %v", err)
		}
		a.Free()
		if _, err := file.Write(last); !errors.Is(err, unix.EFAULT) {
			t.Errorf("the kernel still reads the pages: %v", err)
		}
	})
}
