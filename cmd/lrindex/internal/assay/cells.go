package assay

import (
	"cmp"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/pattern"
	"github.com/lrindex/lrindex/reader"
)

// keyedOligos returns the oligos of a sheet that has one in each row, and the keys
// that pair them as names would. A key is the oligo's name, unless other cells pair
// more: one that gives the role, as under "Direction", after one that gives the
// pair, as under "Gene".
func keyedOligos(rows []pattern.Pattern) (oligos []Oligo, keys []string) {
	var width int
	for _, row := range rows {
		oligos, width = append(oligos, oligoOf(row)), max(width, len(row.Cells))
	}
	keys = namesOf(oligos)
	if !slices.ContainsFunc(readNames(keys), func(r reading) bool { return r.role == reader.Primer || r.stem == "" }) {
		return oligos, keys // Names such as x_F say it all, and their mates may be in another sheet.
	}
	fewest := countUnpaired(oligos, keys)
	try := func(pairs, roles []string) {
		others, otherKeys := joinCells(rows, pairs, roles)
		if n := countUnpaired(others, otherKeys); n < fewest {
			oligos, keys, fewest = others, otherKeys, n
		}
	}
	for roleColumn := 0; roleColumn < width && fewest > 0; roleColumn++ {
		roles := cellsOf(rows, roleColumn)
		if found := rolesOf(roles); !found.hasPair() || found.has(reader.Primer) {
			continue
		}
		// What follows a sequence, such as its Tm, may be the same in two rows by chance.
		for column := 0; column < max(rows[0].Column-1, 1) && fewest > 0; column++ {
			if column != roleColumn {
				try(filledDown(cellsOf(rows, column)), roles)
			}
		}
		try(make([]string, len(rows)), roles)
	}
	return oligos, keys
}

// joinCells makes each row's key of its pair, if it has one, and its role. The key
// also names an oligo whose name is only one of those two.
func joinCells(rows []pattern.Pattern, pairs, roles []string) (oligos []Oligo, keys []string) {
	keys = slices.Clone(roles)
	for i, row := range rows {
		if pairs[i] != "" {
			keys[i] = pairs[i] + "/" + roles[i]
		}
		if row.Name == "" || row.Name == pairs[i] || row.Name == roles[i] {
			row.Name = keys[i]
		}
		oligos = append(oligos, oligoOf(row))
	}
	return oligos, keys
}

func countUnpaired(oligos []Oligo, keys []string) (n int) {
	groups, _ := pairKeys(oligos, keys)
	for _, g := range groups {
		if !g.complete() {
			n += len(g.oligos)
		}
	}
	return n
}

func cellsOf(rows []pattern.Pattern, column int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		if column < len(row.Cells) {
			cells[i] = row.Cells[column]
		}
	}
	return cells
}

// filledDown gives each empty cell the text above it, which is what merged cells mean.
func filledDown(cells []string) []string {
	for i := 1; i < len(cells); i++ {
		cells[i] = cmp.Or(cells[i], cells[i-1])
	}
	return cells
}
