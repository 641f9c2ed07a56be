package builder

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/part"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// BuildPart is [Build] for one share of the sorting: it writes part i of n to
// path, for i from 1 to n and n up to 4,000. [Merge] makes the index of all n.
//
// The parts may be built at any time and on any machines. Each reads all the
// inputs, and takes about an n-th of the time to sort. They must have the same
// inputs and Options, but for Threads, Memory, FullSorter and the callbacks.
// A part replaces a whole index only with Options.Force.
func BuildPart(ctx context.Context, path string, inputs []string, i, n int, o Options) (Summary, error) {
	if n < 1 || n > part.MaxParts {
		return Summary{}, option.Invalid("a build has from 1 to %d parts, not %d", part.MaxParts, n)
	}
	if i < 1 || i > n {
		return Summary{}, option.Invalid("there is no part %d/%d; they are numbered from 1 to %[2]d", i, n)
	}
	return withBuild(ctx, o, func(ctx context.Context, b *build) (Summary, error) {
		b.part, b.parts = i-1, n
		return b.fromPaths(ctx, path, inputs)
	})
}

// holdsWholeIndex reports whether path is an index, and not a part of one.
func holdsWholeIndex(path string) bool {
	file, err := storage.OpenStream(path, index.Tags())
	if err == nil {
		_ = file.Close() // It was only read.
	}
	return err == nil
}

func (b *build) writePart(ctx context.Context, w *storage.Writer) error {
	set, err := b.newSet()
	if err != nil {
		return err
	}
	defer set.Free()
	if err := b.in.Budget.Reserve(part.WriteMemory(b.in.Text.Len)); err != nil {
		return err
	}
	sorted, err := b.sort(ctx, set)
	if err != nil {
		return err
	}
	progress := b.begin(Writing)
	h := part.Header{Part: int64(b.part), Build: part.Build{
		Parts: uint32(b.parts), Rule: b.job().ShareRule(),
		BothStrands: b.BothStrands, Lean: b.Lean, Mismatches: uint8(b.Mismatches), MinLength: b.minLength(),
	}}
	h, err = part.Write(ctx, w, h, &b.in.Text, part.Share{Useful: set.Finish(b.in.Threads), Keep: sorted.InShare}, progress)
	b.summary.Useful = h.Repeats
	return err
}

// A PartInfo describes a part, and the index that it is a part of.
type PartInfo struct {
	Part, Parts int // as given to BuildPart

	// Fingerprint is a checksum of the text, the options and Parts. The parts of
	// one build have the same.
	Fingerprint uint64

	FileSize int64
	Repeats  int64 // how many this part holds

	Alphabet          index.Alphabet
	BothStrands, Lean bool
	Mismatches        int
	MinLength         int64
	Records           int64
	Positions         int64 // the sum of the records' lengths
}

// ReadPartInfo describes the part at path. It checks only what it reads, which is
// little of the file.
func ReadPartInfo(path string) (PartInfo, error) {
	f, err := part.Open(path)
	if err != nil {
		return PartInfo{}, err
	}
	defer f.Close()
	return PartInfo{
		Part: int(f.Part) + 1, Parts: int(f.Parts), Fingerprint: f.Fingerprint(),
		FileSize: f.Info.Size(), Repeats: f.Repeats,
		Alphabet: f.Alphabet, BothStrands: f.BothStrands, Lean: f.Lean, Mismatches: int(f.Mismatches), MinLength: f.MinLength,
		Records: f.Records, Positions: f.Len - f.Records,
	}, nil
}
