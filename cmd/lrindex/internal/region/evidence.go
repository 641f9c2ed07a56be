package region

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
)

// evidence is the signs that a table does not count as its plan says. They make
// one warning, which waits for the end of a short file so that it can count rows.
type evidence struct {
	plan *plan
	rows []sighting // the first
	told bool

	// A point is a row of BED whose start is its end. BED has them for
	// insertions, but a 1-based table has them for every single position.
	points, toldPoints int64
	firstPoint         int64 // its line
}

// A sighting is the numbers of a row, as they are written.
type sighting struct {
	*record
	start, end int64
}

const (
	evidenceRows = 32
	doubtsWait   = 1000 // the line after which the warning waits no longer
)

func (e *evidence) see(row sighting, line int64) {
	if len(e.rows) < evidenceRows {
		e.rows = append(e.rows, row)
	}
	if e.plan.countsPoints && row.start == row.end && row.end <= row.length && row.length > 0 {
		if e.points++; e.points == 1 {
			e.firstPoint = line
		}
	}
}

// tellDoubts gives the warning, if one is due. Points alone wait for the end.
func (r *Reader) tellDoubts(atEnd bool) {
	e := &r.evidence
	if e.plan == nil || r.Format != Auto {
		return
	}
	var reasons []string
	if !e.told {
		reasons = slices.DeleteFunc([]string{e.plan.doubt, e.contradiction()}, func(reason string) bool { return reason == "" })
	}
	if e.points > e.toldPoints && (atEnd || len(reasons) > 0) {
		reasons = append(reasons, fmt.Sprintf("the start equals the end in %s (from line %d), which BED widens to the position on each side",
			units.Plural(e.points, "row"), e.firstPoint))
		e.toldPoints = e.points
	}
	if e.told = e.told || len(reasons) > 0 || len(e.rows) == evidenceRows; len(reasons) > 0 {
		r.file.Warnf("%s; the table is read %s, unless --region-format says otherwise (bed, one-based or positions)",
			strings.Join(reasons, ", and "), e.plan.reading())
	}
}

// contradiction says how the first rows speak against the plan, or returns "".
func (e *evidence) contradiction() string {
	p, rows := e.plan, e.rows
	if len(rows) == 0 || len(p.places) > 1 || p.width != none || p.hasEscapes() {
		return ""
	}
	var pairs, points int
	var gaps [2]int // rows that start at the last one's end, and one past it
	for i, row := range rows {
		if row.start == row.end {
			points++
		}
		if i == 0 || row.number != rows[i-1].number {
			continue
		}
		// Sites of a base or two, such as CpGs, are often neighbours by chance.
		if pairs++; row.start == rows[i-1].end || row.start == rows[i-1].end+1 && row.end-row.start > 2 {
			gaps[row.start-rows[i-1].end]++
		}
	}
	// Segments may have holes between them. One pair could be chance, unless it starts on a round number.
	tile := func(gap int) bool {
		return gaps[1-gap] == 0 && 3*gaps[gap] >= pairs && (gaps[gap] > 1 || gaps[gap] == 1 && rows[0].start%10 == int64(gap))
	}
	hasZero := slices.ContainsFunc(rows, func(row sighting) bool { return row.start == 0 })
	nearLength := func(row sighting) bool { return max(row.start-row.length, row.length-row.start) <= row.length/10 }
	switch isZeroBased := p.convention == zeroBased; {
	case p.twoColumns && len(rows) > 1 && rows[0].number != rows[1].number && nearLength(rows[0]) && nearLength(rows[1]):
		return "the first numbers are close to their records' lengths, as in the chrom.sizes of another assembly"
	case p.convention == oneBased && hasZero:
		return "a row starts at 0"
	case p.convention == oneBased && points == 0 && tile(0):
		return "rows start at the end of the row before, as windows that count from 0 do"
	case !isZeroBased || hasZero:
	case p.dialect == nil && isDepths(rows):
		return "the rows look like a position and a depth, as samtools depth writes them"
	case tile(1) && rows[0].start%1000 != 0: // A round first start speaks for BED.
		return "rows start one past the end of the row before, as windows that count from 1 do"
	case p.dialect != nil && !p.countsPoints && len(rows) > 1 && 2*points >= len(rows):
		return "the start equals the end in many rows, as it does where single positions count from 1"
	}
	return ""
}

// isDepths reports whether the starts go up by one, beside ends that do not go up
// with them. BED seldom begins at 1, as samtools depth often does, so there it is
// enough for two rows to differ in width, which sliding windows do not.
func isDepths(rows []sighting) bool {
	stalls := false
	for i := 1; i < len(rows) && rows[i].start == rows[i-1].start+1; i++ {
		stalls = stalls || rows[i].end <= rows[i-1].end
		if stalls && i >= 2 || rows[0].start == 1 && rows[i].end != rows[i-1].end+1 {
			return true
		}
	}
	return false
}
