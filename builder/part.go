package builder

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/part"
	"github.com/lrindex/lrindex/builder/internal/quorum"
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
	return withPart(ctx, i, n, o, func(ctx context.Context, b *build) (Summary, error) { return b.fromPaths(ctx, path, inputs) })
}

// withPart is withBuild for part i of n.
func withPart(ctx context.Context, i, n int, o Options, job func(context.Context, *build) (Summary, error)) (Summary, error) {
	if n < 1 || n > part.MaxParts {
		return Summary{}, option.Invalid("a build has from 1 to %d parts, not %d", part.MaxParts, n)
	}
	if i < 1 || i > n {
		return Summary{}, option.Invalid("there is no part %d/%d; they are numbered from 1 to %[2]d", i, n)
	}
	return withBuild(ctx, o, func(ctx context.Context, b *build) (Summary, error) {
		b.part, b.parts = i-1, n
		return job(ctx, b)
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
	progress := b.calls.Begin(Writing)
	h, err := part.Write(ctx, w, b.partHeader(), &b.in.Text, part.Share{Useful: set.Finish(b.in.Threads), Keep: sorted.InShare}, progress)
	b.summary.Useful = h.Repeats
	return err
}

// partHeader returns what part.Write must be told.
func (b *build) partHeader() part.Header {
	h := part.Header{Part: int64(b.part), Build: part.Build{
		Parts: uint32(b.parts), BothStrands: b.BothStrands, Lean: b.Lean, Mismatches: uint8(b.Mismatches),
	}}
	if b.Mismatches > 0 {
		h.MinLength = b.minLength()
	}
	if b.comparison == nil { // whose shares do not depend on a sorter
		h.Rule = b.job().ShareRule()
	}
	return h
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

	// These are 0 but for a comparison: its quorum, the number of its backgrounds,
	// and how many of those are this part's.
	Quorum, Backgrounds, OwnBackgrounds int64
}

// ReadPartInfo describes the part at path. It checks only what it reads, which is
// little of the file.
func ReadPartInfo(path string) (PartInfo, error) {
	f, err := part.Open(path)
	if err != nil {
		return PartInfo{}, err
	}
	defer f.Close()
	c := f.Comparison
	return PartInfo{
		Part: int(f.Part) + 1, Parts: int(f.Parts), Fingerprint: f.Fingerprint(),
		FileSize: f.Info.Size(), Repeats: f.Repeats,
		Alphabet: f.Alphabet, BothStrands: f.BothStrands, Lean: f.Lean, Mismatches: int(f.Mismatches), MinLength: max(f.MinLength, c.MinLength),
		Records: f.Records, Positions: f.Len - f.Records,
		Quorum: quorum.Of(c.Quorum, c.Genomes), Backgrounds: c.Genomes, OwnBackgrounds: f.OwnGenomes(),
	}, nil
}
