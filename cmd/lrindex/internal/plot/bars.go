package plot

import (
	"fmt"
	"io"
	"slices"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/reader"
)

const (
	laneHeight = 19
	barHeight  = 15
	maxLanes   = 24 // for the answers, and again for the rest

	minContext = 20 // positions shown on each side of the region
	maxContext = 60 // and the most shown to reach the answer's end
	minLetter  = 8  // the least width of a position that shows its letter
)

// A stack is bars in lanes, each in the first lane that has room.
type stack struct {
	lanes   [][]reader.Span
	leftOut int64
}

// add takes the bars in ascending order.
func (s *stack) add(bar reader.Span) {
	i := slices.IndexFunc(s.lanes, func(lane []reader.Span) bool { return lane[len(lane)-1].End < bar.Start })
	switch {
	case i >= 0:
		s.lanes[i] = append(s.lanes[i], bar)
	case len(s.lanes) < maxLanes:
		s.lanes = append(s.lanes, []reader.Span{bar})
	default:
		s.leftOut++
	}
}

// A closeUp is a short region of a record, and what lies around it.
type closeUp struct {
	subject
	canvas          *canvas
	record          *reader.Record
	answer          reader.Span // the leftmost
	copies          reader.Copies
	answers, others stack
	gaps            []reader.Span
	letters         []byte // of the canvas's span, if they fit and the index has them
}

func (s subject) bars(w io.Writer, rec *reader.Record) error {
	u := &closeUp{subject: s, record: rec}
	for _, step := range []func() error{u.frame, u.stackLLRs, u.findGaps, u.readSequence} {
		if err := step(); err != nil {
			return err
		}
	}
	return u.canvas.write(w, u.draw(), s.title, u.facts())
}

// frame finds the answer, and with it the positions to show.
func (u *closeUp) frame() (err error) {
	if u.answer, err = u.record.Longest(u.span.Start, u.span.End); err != nil {
		return err
	}
	before, after := int64(minContext), int64(minContext)
	if u.answer.Len() > 0 {
		before = min(max(before, u.span.Start-u.answer.Start+5), maxContext)
		after = min(max(after, u.answer.End-u.span.End+5), maxContext)
	}
	shown := reader.Span{Start: max(u.span.Start-before, 0), End: min(u.span.End+after, u.record.Len())}
	u.canvas = &canvas{words: u.wording(), span: shown, left: margin + 10, right: width - margin - 10}
	return nil
}

func (u *closeUp) covers(llr reader.Span) bool {
	return llr.Start <= u.span.Start && llr.End >= u.span.End
}

func (u *closeUp) stackLLRs() error {
	for llr, err := range u.record.LLRc(u.canvas.span) {
		switch {
		case err != nil:
			return err
		case u.covers(llr) && llr.Len() == u.answer.Len():
			u.answers.add(llr)
		default:
			u.others.add(llr)
		}
	}
	return nil
}

func (u *closeUp) findGaps() error {
	gap := u.canvas.span
	for segment, err := range u.record.Segments(gap) {
		if err != nil {
			return err
		}
		if segment.Start > gap.Start {
			u.gaps = append(u.gaps, reader.Span{Start: gap.Start, End: segment.Start})
		}
		gap.Start = segment.End
	}
	if gap.Len() > 0 {
		u.gaps = append(u.gaps, gap)
	}
	return nil
}

// readSequence reads what a lean index lacks: the letters and the answer's copies.
func (u *closeUp) readSequence() (err error) {
	if u.index.Lean {
		return nil
	}
	if c := u.canvas; (c.right-c.left)/px(c.span.Len()) >= minLetter {
		if u.letters, err = u.record.Sequence(nil, c.span.Start, c.span.End); err != nil {
			return err
		}
	}
	if u.index.HasCopies() {
		u.copies, err = u.record.Copies(u.answer)
	}
	return err
}

func (u *closeUp) facts() []string {
	facts := u.describe()
	if u.answer.Len() == 0 {
		facts = append(facts, "no "+u.wording().one+" covers the region")
	} else {
		facts = append(facts, fmt.Sprintf("longest %s covering it: %s at %s", u.wording().one, u.amount(u.answer.Len()), interval(u.answer)))
	}
	if ties := int64(len(u.answers.lanes)) + u.answers.leftOut - 1; ties > 0 {
		facts = append(facts, units.Commas(ties)+" more as long")
	}
	if u.copies.Count > 0 {
		facts = append(facts, describeCopies(u.copies))
	}
	return facts
}

// draw returns the y below the picture.
func (u *closeUp) draw() px {
	c, lanes := u.canvas, slices.Concat(u.answers.lanes, u.others.lanes)
	bottom := px(headerHeight + 8 + laneHeight*max(len(lanes), 2) + 4)
	if u.letters != nil {
		bottom += laneHeight
	}
	keys := []key{swatch(highlight, "region")}
	c.rect(c.x(u.span.Start), headerHeight, c.x(u.span.End), bottom, highlight)
	for _, gap := range u.gaps {
		c.rect(c.x(gap.Start), bottom-4, c.x(gap.End), bottom, ink)
	}
	u.drawLetters(bottom - 8)

	styles := []key{
		swatch(orange, "longest "+c.words.one+" covering it"), swatch(blue, "shorter one covering it"), swatch(lightGrey, "other useful LLR"),
	}
	for i, lane := range lanes {
		for _, llr := range lane {
			style, label := styles[2], ink
			if i < len(u.answers.lanes) {
				style, label = styles[0], paper
			} else if u.covers(llr) {
				style, label = styles[1], paper
			}
			u.drawBar(llr, px(headerHeight+8+laneHeight*i), style.fill, label)
		}
	}
	if keys = append(keys, styles...); len(u.gaps) > 0 {
		keys = append(keys, gapKey)
	}
	axisName := "position (the number on a bar is its length)"
	if n := u.answers.leftOut + u.others.leftOut; n > 0 {
		axisName += "; no room for " + units.Plural(n, "more bar")
	}
	return c.legend(c.axis(bottom, u.index.Alphabet, axisName), keys)
}

// drawBar points the ends that lie outside the picture.
func (u *closeUp) drawBar(llr reader.Span, top px, fill, labelFill string) {
	const point = 8
	c := u.canvas
	left, right := c.x(llr.Start), c.x(llr.End)
	leftTip, rightTip := left, right
	if llr.Start < c.span.Start {
		leftTip -= point
	}
	if llr.End > c.span.End {
		rightTip += point
	}
	middle, bottom := top+barHeight/2.0, top+barHeight
	c.add(`<g><title>%s</title><path d="M%v %vH%vL%v %v %v %vH%vL%v %vz" fill="%s"/>`,
		interval(llr), left, top, right, rightTip, middle, right, bottom, left, leftTip, middle, fill)
	if label := units.Commas(llr.Len()); widthOf(label)+2 < right-left {
		c.text((left+right)/2, bottom-3.2, centred, labelFill, label)
	}
	c.add(`</g>`)
}

// drawLetters shows a dot for a byte that is not a visible ASCII character.
func (u *closeUp) drawLetters(y px) {
	c := u.canvas
	c.add(`<g font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace">`)
	for i, letter := range u.letters {
		at, text, fill := c.span.Start+int64(i), string(rune(letter)), faintInk
		if letter <= ' ' || letter > '~' {
			text = "·"
		}
		if at >= u.span.Start && at < u.span.End {
			fill = ink
		}
		c.text(c.middle(reader.Span{Start: at, End: at + 1}), y, centred, fill, text)
	}
	c.add(`</g>`)
}
