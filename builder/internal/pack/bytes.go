package pack

import (
	"cmp"
	"io"
)

// Bytes adds all of r to the record, whose alphabet is index.Bytes. size is how
// many bytes to expect, or 0. Only if it is 0 may r's Read call CountOnly.
func (p *Packer) Bytes(r io.Reader, size int64) error {
	if err := p.Fits(size); err != nil {
		return err
	}
	start := p.stored
	err := p.keep(func() error { return p.data.Reserve(size + 1) })
	for err == nil {
		if room := cap(p.data.Items) - len(p.data.Items); size > 0 && room > 0 {
			err = p.readInPlace(r, min(room, 1<<20))
		} else {
			err = p.readStaged(r)
		}
	}
	if err != io.EOF {
		return err
	}
	return p.keep(func() error { return p.addSegment(start, p.stored) })
}

// readInPlace reads at most n bytes straight into the room after the data.
func (p *Packer) readInPlace(r io.Reader, n int) error {
	items := p.data.Items
	n, err := r.Read(items[len(items):][:n])
	p.data.Items = items[:len(items)+n]
	err = cmp.Or(p.Fits(int64(n)), err)
	p.stored += int64(n)
	return err
}

// readStaged reads into the stage, which outlives the data if that is given up.
func (p *Packer) readStaged(r io.Reader) error {
	n, err := r.Read(p.stage[:stageSize])
	read := p.stage[:n]
	err = cmp.Or(p.Fits(int64(n)), p.keep(func() error { return p.data.Append(read...) }), err)
	if p.stored += int64(n); p.Counting() {
		p.tally.add(read, p.alphabet)
	}
	if p.drain != nil {
		err = cmp.Or(p.drain.pass(read, false), err)
	}
	return err
}
