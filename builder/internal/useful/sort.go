package useful

import (
	"math/bits"

	"golang.org/x/sync/errgroup"

	"github.com/lrindex/lrindex/index"
)

// sortByStart is a radix sort in place: the list may be a large part of the
// memory budget, and a comparison sort would be a tenth of the build's time.
func sortByStart(repeats []index.Repeat, threads int) {
	var all int64
	for _, r := range repeats {
		all |= r.Start()
	}
	shift := max(bits.Len64(uint64(all))-8, 0)
	var group errgroup.Group
	group.SetLimit(threads)
	from := 0
	for _, to := range partition(repeats, shift) {
		if part := repeats[from:to]; len(part) > 1 {
			group.Go(func() error {
				sortBelow(part, shift)
				return nil
			})
		}
		from = to
	}
	_ = group.Wait() // No part fails.
}

// sortBelow sorts repeats whose starts differ only in their low width bits.
func sortBelow(repeats []index.Repeat, width int) {
	if len(repeats) <= 32 || width == 0 {
		for i, r := range repeats {
			for ; i > 0 && repeats[i-1].Start() > r.Start(); i-- {
				repeats[i] = repeats[i-1]
			}
			repeats[i] = r
		}
		return
	}
	shift := max(width-8, 0)
	from := 0
	for _, to := range partition(repeats, shift) {
		if to-from > 1 {
			sortBelow(repeats[from:to], shift)
		}
		from = to
	}
}

// partition groups repeats by the byte of their start at shift, and returns
// where each group ends.
func partition(repeats []index.Repeat, shift int) (ends [256]int) {
	for _, r := range repeats {
		ends[byte(r.Start()>>shift)]++
	}
	var next [256]int
	sum := 0
	for d, n := range ends {
		next[d] = sum
		sum += n
		ends[d] = sum
	}
	// Each swap settles one element, and the swaps of a sweep do not wait for
	// each other's cache misses, as they would when following a cycle.
	for unsettled := true; unsettled; {
		unsettled = false
		for d, end := range &ends {
			for i := next[d]; i < end; i++ {
				to := &next[byte(repeats[i].Start()>>shift)]
				// Word by word: overlapping vector moves would stall the next load.
				a, b := &repeats[i], &repeats[*to]
				a[0], a[1], a[2], b[0], b[1], b[2] = b[0], b[1], b[2], a[0], a[1], a[2]
				*to++
			}
			unsettled = unsettled || next[d] < end
		}
	}
	return ends
}
