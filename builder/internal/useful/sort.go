package useful

import (
	"context"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// scratchRepeats is the longest part that is sorted out of place.
const scratchRepeats = 16 << 10

// sortByStart is a radix sort, in place until its parts are small: the list may
// be a large part of the memory budget, and a comparison sort would be a tenth
// of the build's time. No start has more than width bits.
func sortByStart(repeats []index.Repeat, width, threads int) {
	shift := max(width-8, 0)
	ends := partition(repeats, shift)
	scratch := make([][]index.Repeat, threads)
	// No part fails, and nothing cancels.
	_ = parallel.For(context.Background(), threads, int64(len(ends)), 1, func(worker int, part, _ int64) error {
		from := 0
		if part > 0 {
			from = ends[part-1]
		}
		sortBelow(repeats[from:ends[part]], shift, &scratch[worker])
		return nil
	})
}

// sortBelow sorts repeats whose starts differ only in their low width bits.
func sortBelow(repeats []index.Repeat, width int, scratch *[]index.Repeat) {
	if len(repeats) <= scratchRepeats {
		*scratch = slices.Grow((*scratch)[:0], len(repeats))[:len(repeats)]
		sortThrough(*scratch, repeats, width)
		return
	}
	shift := max(width-8, 0)
	from := 0
	for _, to := range partition(repeats, shift) {
		sortBelow(repeats[from:to], shift, scratch)
		from = to
	}
}

// sortThrough is sortBelow with as much scratch as repeats, from the lowest digit up.
func sortThrough(scratch, repeats []index.Repeat, width int) {
	if len(repeats) < 2 {
		return
	}
	const digitBits = 10
	from, to := repeats, scratch
	for shift := 0; shift < width; shift += digitBits {
		var next [1 << digitBits]uint16
		digit := func(r *index.Repeat) int64 { return r.Start() >> (shift & 63) & (1<<digitBits - 1) }
		for i := range from {
			next[digit(&from[i])]++
		}
		var sum uint16
		for d, n := range &next {
			next[d], sum = sum, sum+n
		}
		for i := range from {
			at := &next[digit(&from[i])]
			to[*at] = from[i]
			*at++
		}
		from, to = to, from
	}
	copy(repeats, from)
}

// partition groups repeats by the byte of their start at shift, and returns
// where each group ends.
func partition(repeats []index.Repeat, shift int) (ends [256]int) {
	for i := range repeats {
		ends[byte(repeats[i].Start()>>shift)]++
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
				repeats[i], repeats[*to] = repeats[*to], repeats[i]
				*to++
			}
			unsettled = unsettled || next[d] < end
		}
	}
	return ends
}
