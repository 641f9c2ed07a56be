package region

import (
	"cmp"
	"fmt"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
)

// doubts are the signs that a table does not count as it is read. They make one
// warning, which waits for the end of a short file so that it can count rows.
type doubts struct {
	reading, reason string // of the first assumption; the reason only until it is told

	// A point is a row of BED whose start is its end. BED has them for
	// insertions, but a 1-based table has them for every single position.
	countsPoints       bool
	points, toldPoints int64
	firstPoint         int64 // its line
}

// doubtsWait is the line after which the warning waits no longer.
const doubtsWait = 1000

const asBED = "as BED, which counts from 0"

// reading says how the table is read, for a warning.
func (t *table) reading() string {
	switch p := t.places[0]; {
	case len(t.places) == 2:
		return "as pairs of regions"
	case p.start == p.end:
		return fmt.Sprintf("as 1-based positions in column %d", p.start+1)
	case t.convention == oneBased:
		return "as 1-based and inclusive"
	}
	return asBED
}

// assume notes how the table is read, and the reason to doubt that.
func (d *doubts) assume(reading, reason string) {
	if d.reading == "" {
		d.reading, d.reason = reading, reason
	}
}

// halfOpen returns a region of BED, and counts it if it is a point.
func (r *Reader) halfOpen(rec *record, start, end int64) (Region, error) {
	region, err := rec.zeroBased(start, end)
	if r.countsPoints && start == end && region.Start < region.End {
		if r.points++; r.points == 1 {
			r.firstPoint = r.lines.number
		}
	}
	return region, err
}

// tellDoubts gives the warning, if one is due. Points alone wait for the end.
func (r *Reader) tellDoubts(atEnd bool) {
	newPoints := r.points > r.toldPoints
	if r.reason == "" && !(atEnd && newPoints) {
		return
	}
	reading, reason := cmp.Or(r.reading, asBED), r.reason
	if reason != "" && newPoints {
		reason += ", and "
	}
	if newPoints {
		reason += fmt.Sprintf("the start equals the end in %s (from line %d), which BED widens to the position on each side",
			units.Plural(r.points, "row"), r.firstPoint)
	}
	r.warn(fmt.Sprintf("%s; the table is read %s, unless --region-format says otherwise (bed, one-based or positions)", reason, reading))
	r.reason, r.toldPoints = "", r.points
}

// A depthWatch looks at the first rows of BED for the table of samtools depth:
// starts that go up by one, beside ends that do not go up with them. BED seldom
// begins at 1, as that table often does, so there it is enough for two rows to
// differ in width, which sliding windows do not.
type depthWatch struct {
	watching   bool
	rows       int
	start, end int64
	endsStall  bool
}

// watchDepth looks at one more row, and lets the fast reader take over once it
// has seen enough.
func (r *Reader) watchDepth(start, end int64) {
	const fewest, most = 3, 16
	w := &r.depth
	goesOn := start > 0 && (w.rows == 0 || start == w.start+1)
	w.endsStall = w.endsStall || w.rows > 0 && end <= w.end
	unevenFromOne := w.rows > 0 && w.start == int64(w.rows) && end != w.end+1
	w.rows, w.start, w.end = w.rows+1, start, end
	isDepth := goesOn && (unevenFromOne || w.endsStall && w.rows >= fewest)
	if isDepth {
		r.assume(asBED, "the rows look like a position and a depth, as samtools depth writes them")
	}
	w.watching = goesOn && !isDepth && w.rows < most
	r.isBED = !w.watching
}

// A sizesWatch looks at the first two rows of a list of positions for the
// chrom.sizes of another assembly: two records, each with nearly its length.
type sizesWatch struct {
	watching bool
	first    string // the first row's record
}

func (r *Reader) watchSizes(t *table, rec *record, position int64) {
	w := &r.sizes
	nearLength := max(position-rec.length, rec.length-position) <= rec.length/10
	isSecond := w.first != ""
	if nearLength && isSecond && string(rec.name) != w.first {
		r.assume(t.reading(), "the first numbers are close to their records' lengths, as in the chrom.sizes of another assembly")
	}
	w.watching, w.first = nearLength && !isSecond, string(rec.name)
}
