package mem

import (
	"runtime"

	"github.com/edsrzf/mmap-go"
)

// portable is the pager of any system with anonymous mappings.
var portable = pager{
	allocate: func(size int) ([]byte, error) {
		access := mmap.COPY // a private mapping
		if runtime.GOOS == "windows" {
			access = mmap.RDWR // There, copy on write would commit each page twice.
		}
		return mmap.MapRegion(nil, size, access, mmap.ANON, 0)
	},
	release: func(pages []byte) {
		_ = (*mmap.MMap)(&pages).Unmap() // It fails only on a wrong address.
	},
}
