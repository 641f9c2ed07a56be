package part

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/quorum"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// A part of a comparison has no repeats in LLRS, since which spans a quorum shares
// is not known until the merge. It has two more sections instead.
const (
	tagGenomes = "BGND" // a Comparison, and then a genomeRow and a name for each of the part's genomes
	tagSpans   = "SPAN" // their shared spans, as package quorum encodes them
)

// A Comparison is what the parts of one comparison have in common beside their
// Build. It is zero for the parts of any other build.
type Comparison struct {
	MinLength int64
	Quorum    int64  // from 1, or quorum.All
	Genomes   int64  // of all the parts; part I of N has every N-th, from the I-th
	NameSum   uint64 // a checksum of their names
}

type genomeRow struct {
	Size        int64
	Digest      uint64
	SharedMmers int64
	NameLength  int64
}

// WriteComparison adds a comparison's sections to a part that Write has begun.
func WriteComparison(w *storage.Writer, c Comparison, genomes []index.Background, spans []byte) error {
	data, _ := binary.Append(nil, le, c) // It fails only on a type of no fixed size.
	for _, g := range genomes {
		data, _ = binary.Append(data, le, genomeRow{g.Size, g.Digest, g.SharedMmers, int64(len(g.Name))})
		data = append(data, g.Name...)
	}
	add := func(tag string, data []byte) error {
		s, err := w.Add(tag, true, int64(len(data)))
		if err == nil && len(data) > 0 {
			_, err = s.WriteAt(data, 0)
		}
		return err
	}
	if err := add(tagGenomes, data); err != nil {
		return err
	}
	return add(tagSpans, spans)
}

// readComparison sets f.Comparison, if f is a part of one.
func (f *File) readComparison() error {
	section, ok := f.stream.Section(tagGenomes)
	if !ok {
		return nil
	}
	data, err := f.read(tagGenomes, 0, make([]byte, storage.BlockSize))
	if err != nil {
		return err
	}
	c := &f.Comparison
	_, err = binary.Decode(data, le, c)
	_, hasSpans := f.stream.Section(tagSpans)
	if err != nil || !hasSpans || !within(c.MinLength, 1, index.MaxPositions) || f.Mismatches > 0 && c.MinLength != f.MinLength ||
		!within(c.Genomes, 1, index.MaxPositions) || c.Quorum != quorum.All && !within(c.Quorum, 1, c.Genomes) ||
		f.OwnGenomes() > section.Size/int64(binary.Size(genomeRow{})) {
		return f.damaged(tagGenomes)
	}
	return nil
}

// OwnGenomes returns how many of a comparison's genomes were dealt to f.
func (f *File) OwnGenomes() int64 {
	return (f.Comparison.Genomes + int64(f.Parts) - 1 - f.Part) / int64(f.Parts)
}

// difference says how a comparison differs from another, which it must.
func (c Comparison) difference(other Comparison) error {
	switch {
	case c.Genomes == 0 || other.Genomes == 0:
		return errors.New("only one of them is of a comparison")
	case c.Genomes != other.Genomes:
		return fmt.Errorf("it is of %d backgrounds, not of %d; give every part all the backgrounds", c.Genomes, other.Genomes)
	case c.NameSum != other.NameSum:
		return errors.New("their backgrounds differ in name or in order; give every part the same list")
	case c.Quorum != other.Quorum:
		return option.Errorf("they differ in %v", option.Quorum)
	}
	return option.Errorf("it has %v, not %d", option.With(option.MinLength, c.MinLength), other.MinLength)
}

// ComparisonMemory returns what is enough for MergeComparison, with its Tally.
func (s *Set) ComparisonMemory() (size int64) {
	var largest, all int64
	for _, f := range s.Files {
		genomes, _ := f.stream.Section(tagGenomes)
		spans, _ := f.stream.Section(tagSpans)
		size, largest, all = size+genomesFactor*genomes.Size, max(largest, spans.Size), all+spans.Size
	}
	return size + largest + 4*all + 1<<20
}

// genomesFactor bounds the heap that each byte of section BGND takes until the
// index is written.
const genomesFactor = 8

// MergeComparison gives the tally the shared spans of all the parts, and returns
// their genomes in the order in which those were dealt out.
func (s *Set) MergeComparison(ctx context.Context, tally *quorum.Tally, budget *mem.Budget, progress func(done, total int64)) ([]index.Background, error) {
	for _, f := range s.Files {
		section, _ := f.stream.Section(tagGenomes)
		if err := budget.Reserve(genomesFactor * section.Size); err != nil {
			return nil, err
		}
	}
	genomes := make([]index.Background, s.Comparison.Genomes)
	for i, f := range s.Files {
		err := f.useSection(tagGenomes, budget, func(data []byte) error { return f.decodeGenomes(data, genomes) })
		if err == nil {
			err = f.useSection(tagSpans, budget, func(data []byte) error { return tally.AddEncoded(ctx, data, f.Len) })
		}
		if errors.Is(err, quorum.ErrEncoding) {
			return nil, f.damaged(tagSpans)
		} else if err != nil {
			return nil, err
		}
		progress(int64(i+1), int64(len(s.Files)))
	}
	return genomes, nil
}

// useSection reads a whole section, and lends it to use.
func (f *File) useSection(tag string, budget *mem.Budget, use func(data []byte) error) error {
	section, _ := f.stream.Section(tag)
	buffer, err := mem.Make[byte](budget, section.Size+storage.BlockSize)
	if err != nil {
		return err
	}
	defer buffer.Free()
	data, err := f.read(tag, 0, buffer.Data)
	if err != nil {
		return err
	}
	return use(data)
}

// decodeGenomes puts f's genomes in their places among all.
func (f *File) decodeGenomes(data []byte, all []index.Background) error {
	r := bytes.NewBuffer(data[binary.Size(f.Comparison):])
	for i := f.Part; i < int64(len(all)); i += int64(f.Parts) {
		var row genomeRow
		if binary.Read(r, le, &row) != nil || row.Size < 0 || !within(row.SharedMmers, 0, f.Len) ||
			!within(row.NameLength, 0, int64(min(r.Len(), index.MaxNameLength))) {
			return f.damaged(tagGenomes)
		}
		all[i] = index.Background{Name: string(r.Next(int(row.NameLength))), Size: row.Size, Digest: row.Digest, SharedMmers: row.SharedMmers}
	}
	if r.Len() > 0 {
		return f.damaged(tagGenomes)
	}
	return nil
}
