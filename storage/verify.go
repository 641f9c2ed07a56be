package storage

import (
	"context"
	"slices"
)

// Verify checks every byte of the file, whether or not it was checked before.
// Its error names the damaged part: the header, a section, the padding after
// one, the checksum table, the directory or the trailer.
func (f *File) Verify(ctx context.Context) error {
	c := f.live.Load()
	if c == nil {
		return ErrClosed
	}
	return f.Read(func() error {
		if err := c.verifyFrame(f.sections); err != nil {
			return inFile(c.path, err)
		}
		for i := range c.sections {
			if err := c.sections[i].verify(ctx); err != nil {
				return err
			}
		}
		return nil
	})
}

// verifyFrame checks all that lies outside the sections.
func (c *contents) verifyFrame(sections []SectionInfo) error {
	h := c.header
	if string(c.data[:headerSize]) != string(h.encode()) {
		return damaged("the header changed while the file was open")
	}
	if _, err := decodeDirectory(h.directoryIn(c.data), h); err != nil {
		return err
	}
	if err := c.table.check(); err != nil {
		return err
	}
	for _, s := range sections {
		if slices.ContainsFunc(c.data[s.end():align(s.end())], func(b byte) bool { return b != 0 }) {
			return damaged("the padding after section %s is not zero", s.Tag)
		}
	}
	return nil
}

func (s *Section) verify(ctx context.Context) error {
	const blocksPerPoll = 1024
	for block := range len(s.sums) / sumSize {
		if block%blocksPerPoll == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if err := s.Check(block); err != nil {
			return err
		}
	}
	return nil
}
