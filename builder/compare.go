package builder

import (
	"context"
	"errors"

	"github.com/lrindex/lrindex/builder/internal/background"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/quorum"
	"github.com/lrindex/lrindex/index"
)

// CompareOptions adjust a comparison. The zero CompareOptions are the defaults.
type CompareOptions struct {
	// Options are as for a build, and those that shape the text apply to the target
	// alone, except that Alphabet says how to read the backgrounds too. MinLength
	// applies without mismatches as well: zero then means 18 on DNA, and otherwise 1.
	Options

	// Quorum is in how many backgrounds a substring must occur to be a repeat: a
	// number, or [QuorumAll]. Zero means 1.
	Quorum int

	// ForwardOnly leaves out the reverse strands of the backgrounds, which on DNA
	// count otherwise, even without Options.BothStrands.
	ForwardOnly bool

	// ByRecord makes a genome of each record of the backgrounds, not of each file.
	ByRecord bool
}

// QuorumAll is the Quorum that makes a repeat of what every background has.
const QuorumAll = quorum.All

// A Background describes a genome that a target was compared with: its Name, Size
// and Digest, and in SharedMmers how many of the target's M-mers occur in it.
type Background = index.Background

// Compare puts at path an index of the target file's records in which a substring
// is a repeat if it occurs in a quorum of the backgrounds, and unique if it occurs
// in fewer. Copies inside the target do not count. As with mismatches, a substring
// shorter than Options.MinLength is neither. It replaces path as [Build] does.
//
// The backgrounds may have any format that Build reads, and their records' names may
// repeat. One that is the target's own file, or is given again, is left out with a
// warning. They are read one after another and not kept, so memory does not grow
// with their size nor, at a quorum of 1 or all, with their number.
func Compare(ctx context.Context, path, target string, backgrounds []string, o CompareOptions) (Summary, error) {
	return withBuild(ctx, o.Options, func(ctx context.Context, b *build) (Summary, error) {
		return b.compareFiles(ctx, path, target, backgrounds, o)
	})
}

// ComparePart is [Compare] for one share of the backgrounds, as [BuildPart] is for
// Build: it writes part i of n to path, and [Merge] applies the quorum. Every part
// must be given all the backgrounds in the same order, and takes every n-th.
func ComparePart(ctx context.Context, path, target string, backgrounds []string, i, n int, o CompareOptions) (Summary, error) {
	return withPart(ctx, i, n, o.Options, func(ctx context.Context, b *build) (Summary, error) {
		return b.compareFiles(ctx, path, target, backgrounds, o)
	})
}

func (b *build) compareFiles(ctx context.Context, path, target string, backgrounds []string, o CompareOptions) (Summary, error) {
	c := &comparison{quorum: int64(o.Quorum), forwardOnly: o.ForwardOnly, byRecord: o.ByRecord}
	switch b.comparison = c; {
	case len(backgrounds) == 0:
		return Summary{}, option.Invalid("there is no background to compare with")
	case c.quorum < 0 && c.quorum != quorum.All:
		return Summary{}, option.Invalid("the quorum is %d", c.quorum)
	case o.ForwardOnly && o.BothStrands:
		return Summary{}, option.Invalid("%v contradicts ForwardOnly", option.BothStrands)
	case c.quorum == 0:
		c.quorum = 1
	}
	sources, err := load.Paths(ctx, append([]string{target}, backgrounds...), b.Stdin)
	if err != nil {
		return Summary{}, err
	}
	if c.files = background.Choose(sources[0], sources[1:], b.calls.Warn); len(c.files) == 0 {
		return Summary{}, errors.New("there is no background but the target itself; to find its own repeats, build an index of it")
	}
	if !c.byRecord {
		if err := c.checkQuorum(int64(len(c.files))); err != nil {
			return Summary{}, err
		}
	}
	return b.toFile(ctx, path, sources, b.run)
}
