package storage

import (
	"context"
	"slices"
)

// Verify checks every byte of the file, whether or not it was checked before.
// Its error names the damaged part: the header, a section, the padding after
// one, the checksum table, the directory or the trailer.
func (f *File) Verify(ctx context.Context) (err error) {
	g, ok := f.Enter()
	if !ok {
		return ErrClosed
	}
	defer func() { g.Leave(recover(), &err) }()
	c := g.contents
	if err := c.verifyFrame(); err != nil {
		return inFile(c.path, err)
	}
	for i := range c.sections {
		if err := c.verifySection(ctx, &g, &c.sections[i]); err != nil {
			return err
		}
	}
	return nil
}

// verifyFrame checks all that lies outside the sections and their padding.
func (c *contents) verifyFrame() error {
	h := c.header
	if string(c.data[:headerSize]) != string(h.encode()) {
		return damaged("the header changed while the file was open")
	}
	if _, err := decodeDirectory(h.directoryIn(c.data), h); err != nil {
		return err
	}
	return c.table.check()
}

// verifySection checks each block of s, and the padding after it.
func (c *contents) verifySection(ctx context.Context, g *Guard, s *Section) error {
	const blocksPerPoll = 16
	for block := range len(s.sums) / sumSize {
		if block%blocksPerPoll == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			g.Yield()
		}
		if err := s.Check(block); err != nil {
			return err
		}
	}
	size := int64(len(s.Data))
	return s.examine(size, align(size), func() error {
		return checkPadding(s.tag, c.data[s.offset+size:s.offset+align(size)])
	})
}

// checkPadding checks the bytes that follow a section.
func checkPadding(tag string, padding []byte) error {
	if slices.ContainsFunc(padding, func(b byte) bool { return b != 0 }) {
		return damaged("the padding after section %s is not zero", tag)
	}
	return nil
}
