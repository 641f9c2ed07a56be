package index

import "context"

// A directory finds a position in a table whose keys are strictly ascending
// positions. Its row i counts the keys below i*directoryStep, which leaves at
// most directoryStep keys, and usually one or two, to search.
type directory struct {
	table
	keys   *table
	column int
}

const directoryStep = 1024

func (dims dimensions) directoryRows() int64 { return dims.length/directoryStep + 2 }

// directoryOf returns the directory of n keys.
func directoryOf(dims dimensions, n int64, key func(i int64) int64) rows {
	return rows{dims.directoryRows(), 1, func(dst []int64, first int64) {
		i := search(n, func(i int64) bool { return key(i) >= first*directoryStep })
		for row := range dst {
			for limit := (first + int64(row)) * directoryStep; i < n && key(i) < limit; {
				i++
			}
			dst[row] = i
		}
	}}
}

// search returns the first i below n at which reached turns true, or n.
func search(n int64, reached func(i int64) bool) int64 {
	var low int64
	for low < n {
		if middle := (low + n) / 2; reached(middle) {
			n = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// below returns the number of keys less than p, in constant time.
func (d *directory) below(p int64) int64 {
	sample := d.read(p/directoryStep, 2).span(0)
	if uint64(sample.Len()) > directoryStep {
		d.damaged("its counts are out of order")
	}
	keys, columns := d.keys.read(sample.Start, sample.Len()), int(d.keys.columns)
	// A binary search with no branch on the keys, which none could predict.
	low := 0
	for n := int(sample.Len()); n > 0; n /= 2 {
		key := keys.at((low+n/2)*columns + d.column)
		low += (n - n/2) & -int(isLess(key, p)) // all of that half, or none
	}
	return sample.Start + int64(low)
}

func (d *directory) verify(ctx context.Context, dims dimensions) {
	key := func(i int64) int64 { return d.keys.field(i, d.column) }
	d.verifyEqual(ctx, directoryOf(dims, d.keys.count, key))
}
