package builder

import (
	"context"
	"errors"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/part"
	"github.com/lrindex/lrindex/storage"
)

// Merge puts at path the index that [Build] would have written, byte for byte,
// given the files of all its parts from [BuildPart], in any order; or that of
// [Compare], given those from [ComparePart]. It replaces
// path as Build does. A part that is missing, given twice, damaged or of another
// build is an error that names it.
//
// It takes linear time, and less memory than a build. Of o, it uses only Threads,
// Memory, Force and Progress: the parts carry the rest.
func Merge(ctx context.Context, path string, parts []string, o Options) (Summary, error) {
	if len(parts) == 0 {
		return Summary{}, option.Invalid("there are no parts to merge")
	}
	if slices.Contains(parts, "-") {
		return Summary{}, option.Invalid("a part must be a file, not standard input")
	}
	o = Options{Threads: o.Threads, Memory: o.Memory, Force: o.Force, Progress: o.Progress}
	return withBuild(ctx, o, func(ctx context.Context, b *build) (Summary, error) {
		sources, err := load.Paths(ctx, parts, nil)
		if err != nil {
			return Summary{}, err
		}
		return b.toFile(ctx, path, sources, func(ctx context.Context, _ []load.Source, w *storage.Writer) (Summary, error) {
			set, err := part.OpenSet(ctx, parts)
			if err != nil {
				return Summary{}, err
			}
			defer set.Close()
			b.BothStrands, b.Lean, b.Mismatches, b.MinLength = set.BothStrands, set.Lean, int(set.Mismatches), set.MinLength
			if set.Comparison.Genomes > 0 {
				b.comparison, b.MinLength = &comparison{quorum: set.Comparison.Quorum}, set.Comparison.MinLength
			}
			if err := b.budgetMerge(ctx, set); err != nil {
				return Summary{}, err
			}
			return b.commit(ctx, w, b.merge(ctx, set, w))
		})
	})
}

// budgetMerge sets b.in, or refuses a merge that cannot fit. If the parts' headers
// leave that in doubt, it counts their repeats first.
func (b *build) budgetMerge(ctx context.Context, parts *part.Set) (err error) {
	least, ample := mergeMemory(parts)
	b.in, err = load.Empty(b.loading(), least, ample)
	_, refused := errors.AsType[*mem.ExceededError](err)
	if tight := refused || err == nil && b.in.Budget.Left() < ample; !tight || parts.Mismatches == 0 {
		return err
	}
	if err := parts.CountListed(ctx); err != nil {
		return err
	}
	least, ample = mergeMemory(parts)
	b.in, err = load.Empty(b.loading(), least, ample)
	return err
}

// mergeMemory returns the least that a merge may need, and what is enough. The
// packed text is written and freed before the repeats are read.
func mergeMemory(parts *part.Set) (least, ample int64) {
	packed, rest := parts.TextMemory()
	throughout := parts.FilesMemory() + rest + textWriteMemory(parts.Len, parts.Records)
	least, ample = parts.MergeMemory()
	if parts.Comparison.Genomes > 0 {
		ample += parts.ComparisonMemory() + parts.Len/2
	}
	return throughout + max(packed, least), throughout + max(packed, ample)
}

func (b *build) merge(ctx context.Context, parts *part.Set, w *storage.Writer) (err error) {
	in := b.in
	if err := in.Budget.Reserve(parts.FilesMemory() + textWriteMemory(parts.Len, parts.Records)); err != nil {
		return err
	}
	if in.Text, in.Packed, err = parts.ReadText(ctx, in.Budget, in.Threads, b.calls.Begin(Reading)); err != nil {
		return err
	}
	if err := b.writeText(ctx, w); err != nil {
		return err
	}
	in.Packed.Free()
	if b.comparison != nil {
		return b.mergeComparison(ctx, parts, w)
	}
	set, err := b.newSet()
	if err != nil {
		return err
	}
	defer set.Free()
	if err := parts.Merge(ctx, set, in.Budget, in.Threads, b.calls.Begin(Sorting)); err != nil {
		return err
	}
	return b.writeRepeats(ctx, set, w)
}
