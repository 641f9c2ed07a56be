package index

// The paper's Algorithm 5 fills arrays L and R. Here they are counted instead:
// R[x] from the starts up to x, and L[y] from the lasts before y. The ranks
// table holds the tally of every group of lines, a line its own from there, and
// its marks give the rest.
const (
	tagRanks    = "RANK"
	rankColumns = 2

	groupLines     = 16
	groupPositions = groupLines * linePositions
)

func groupCount(length int64) int64 { return (lineCount(length) + groupLines - 1) / groupLines }

func rankPart(m *marks, dims dimensions) Part {
	ranks := eachRow(groupCount(dims.length), rankColumns, func(dst []int64, g int64) {
		dst[startBits], dst[lastBits] = m.groups[g][startBits], m.groups[g][lastBits]
	})
	return ranks.part(tagRanks, dims)
}

func (v *View) groupTally(g int64) tally {
	f := v.ranks.read(g, 1)
	return tally{f.at(0), f.at(1)}
}

// lineTally returns the tally of the base of line i.
func (v *View) lineTally(i uint) tally {
	group, own := v.groupTally(int64(i/groupLines)), v.line(i).tally()
	return tally{group[startBits] + own[startBits], group[lastBits] + own[lastBits]}
}

// tally returns the tally of position p.
func (v *View) tally(p int64) tally {
	i, offset := uint(p/linePositions), uint(p%linePositions)
	t, l := v.lineTally(i), v.line(i)
	return tally{t[startBits] + l.count(startBits, offset), t[lastBits] + l.count(lastBits, offset)}
}

// L returns the index in LLRc of the first useful LLR that reaches position y,
// or LLRc's length if none does. It takes constant time.
func (v *View) L(y int64) int64 { return v.tally(y)[lastBits] }

// R returns the index in LLRc of the last useful LLR that starts at or before
// position x, or -1 if none does. It takes constant time.
func (v *View) R(x int64) int64 { return v.tally(x + 1)[startBits] - 1 }

// UsefulAt returns entry i of LLRc, in logarithmic time.
func (v *View) UsefulAt(i int64) Span {
	return Span{v.markAt(startBits, i), v.markAt(lastBits, i) + 1}
}

// markAt returns the position of mark i of a kind.
func (v *View) markAt(kind markKind, i int64) int64 {
	return search(v.meta.length, func(p int64) bool { return v.tally(p + 1)[kind] > i })
}
