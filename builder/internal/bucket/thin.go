package bucket

// maxRare is the most items outside the common class for which thin goes to work.
// Each may find an LLR, which then costs a look at all the skipped items.
const maxRare = 16

// thin spares a path step from sorting a group in which nearly all items are of
// one class, as in a column of near-identical genomes.
//
// An item of that common class matters only if it may share a cell with one of
// another class, or is one of the two deepest of its own: any other has those two
// as witnesses. The rest are skipped, and serve only as occurrences.
//
// thin moves the items that matter to the front, in their old order, and the
// skipped ones to the front of scratch. If the group is not of this kind, it
// skips none.
func (l *itemLayout) thin(items, scratch []uint64, common uint64) (kept, skipped []uint64) {
	if len(items) < manyItems || common == l.breakClass {
		return items, nil
	}
	// Levels that are equal in their low bits share an entry, which at worst
	// keeps a few items more.
	var hasRare [1 << 10]uint8
	var rare int
	var deepest, second uint64 // items, which compare by level first
	for _, item := range items {
		if l.class(item) == common {
			deepest, second = max(deepest, item), max(second, min(deepest, item))
		} else if rare++; rare <= maxRare {
			hasRare[uint(l.level(item))%uint(len(hasRare))] = 1
		} else {
			return items, nil
		}
	}
	n := 0
	for i, item := range items {
		items[n], scratch[i-n] = item, item
		n += int(hasRare[uint(l.level(item))%uint(len(hasRare))]) | one(item >= second)
	}
	return items[:n], scratch[:len(items)-n]
}

// withSkipped adds to some occurrences the skipped items of a level or deeper.
func (l *itemLayout) withSkipped(all occurrences, skipped []uint64, level int64) occurrences {
	least := l.withLevel(0, level, 0)
	for _, item := range skipped {
		if item >= least {
			all = all.with(l.start(item))
		}
	}
	return all
}
