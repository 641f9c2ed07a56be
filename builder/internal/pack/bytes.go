package pack

import "io"

// Bytes adds all of r to the record, whose alphabet is index.Bytes. size is how
// many bytes to expect, or 0.
func (p *Packer) Bytes(r io.Reader, size int64) error {
	if err := p.Fits(size); err != nil {
		return err
	}
	start := p.stored
	for want := size + 1; ; want = 1 {
		if err := p.keep(func() error { return p.data.Reserve(want) }); err != nil {
			return err
		}
		if err := p.readOnce(r); err == io.EOF {
			return p.keep(func() error { return p.addSegment(start, p.stored) })
		} else if err != nil {
			return err
		}
	}
}

// readOnce reads straight into the room after the data.
func (p *Packer) readOnce(r io.Reader) error {
	items := p.data.Items
	room := items[len(items):cap(items)]
	if p.Counting() {
		room = p.stage[:stageSize]
	}
	n, err := r.Read(room[:min(len(room), 1<<20)])
	if err := p.Fits(int64(n)); err != nil {
		return err
	}
	if p.stored += int64(n); p.Counting() {
		p.tally.add(room[:n], p.alphabet)
	} else {
		p.data.Items = items[:len(items)+n]
	}
	return err
}
