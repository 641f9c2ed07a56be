package locate

import (
	"cmp"
	"context"
	"slices"
)

// A chunk is a private copy of the text that some starts need. Only making it
// reads the source, so no kernel ever touches mapped memory.
//
// It holds one piece for each segment, so a long gap costs nothing. The filters
// run over the pieces and whatever lies between them alike.
type chunk struct {
	codes
	pieces []piece
	head   []byte // scratch, for closing a circle
}

// A piece is the copy of a part of a segment. Its positions are the chunk's.
type piece struct {
	start     int64
	startsEnd int64 // later starts are another chunk's, or past the record's end
	end       int64
	toText    int64 // add this to get a position in the text
	longest   int64 // no site is longer: it may not go round a circle twice
}

// firstStart leaves room for a seed table to look back from the first piece.
const firstStart = longestCore

// padding is the number of positions past a chunk's end that a filter may read:
// it rounds a window up to whole blocks, looks reach further, and loads 64 bytes.
const padding = blockStarts + reach + 1024

// load replaces c with what is needed for the sites that start within a span.
func (c *chunk) load(ctx context.Context, s *Search, text Text, within Span) error {
	c.codes, c.pieces = codes{c.data[:0], text.Bits}, c.pieces[:0]
	needed := within.End + s.longest - 1
	for x := within.Start; x < within.End; {
		segment, err := text.NextSegment(x)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if segment == (Span{}) || segment.Start >= within.End {
			break
		}
		part := Span{max(x, segment.Start), min(needed, segment.End)}
		p, err := c.add(text, part)
		p.startsEnd, p.longest = min(p.end, within.End-p.toText), s.longest
		if err == nil && s.circular && needed > segment.End {
			err = c.closeCircle(text, &p, segment, min(needed-segment.End, s.longest-1))
		}
		if err != nil {
			return err
		}
		c.pieces, x = append(c.pieces, p), segment.End
	}
	c.extend(c.end() + padding)
	return nil
}

// end returns the end of the last piece, or else the chunk's first start.
func (c *chunk) end() int64 {
	if len(c.pieces) == 0 {
		return firstStart
	}
	return c.pieces[len(c.pieces)-1].end
}

// extend makes room for length positions. What is new may hold anything.
func (c *chunk) extend(length int64) {
	if size := int(packedSize(length, c.bits)) + 8; size > len(c.data) {
		c.data = slices.Grow(c.data, size-len(c.data))[:size]
	}
}

// add copies a part of the text to after the last piece. Eight codes fill whole
// bytes, so it moves them by a multiple of eight and has no bits to shift.
func (c *chunk) add(text Text, part Span) (piece, error) {
	from, to := part.Start&^7, (c.end()+7)&^7
	p := piece{toText: from - to}
	p.start, p.end = part.Start-p.toText, part.End-p.toText
	c.extend(p.end)
	return p, text.ReadPacked(c.data[to*c.bits/8:packedSize(p.end, c.bits)], from*c.bits/8)
}

// closeCircle goes on after a piece that ends its record, with up to n symbols
// from the record's start.
func (c *chunk) closeCircle(text Text, p *piece, segment Span, n int64) error {
	record, err := text.Record(segment)
	if err != nil || record.End != segment.End {
		return err
	}
	first, err := text.NextSegment(record.Start)
	if err != nil || first.Start != record.Start || first == (Span{}) {
		return err
	}
	from, end := first.Start&^7, min(first.End, first.Start+n)
	size := int(packedSize(end-from, c.bits))
	c.head = slices.Grow(c.head[:0], size+8)[:size+8]
	if err := text.ReadPacked(c.head[:size], from*c.bits/8); err != nil {
		return err
	}
	c.extend(p.end + end - first.Start)
	for x := first.Start; x < end; x++ {
		c.set(p.end, codes{c.head, c.bits}.at(x-from))
		p.end++
	}
	p.longest = record.End - record.Start
	return nil
}
