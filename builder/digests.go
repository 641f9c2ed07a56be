package builder

import (
	"context"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
)

// A RecordDigest identifies a record of an input.
type RecordDigest struct {
	Name   string
	Len    int64
	Digest uint64 // as an index holds it
}

// Digests reads the inputs as Build would, and returns their records in order,
// to compare with those of an index. Set Options.Alphabet to the index's, and
// PrefixNames, Exclude and Mask as they were for its build.
func Digests(ctx context.Context, inputs []string, o Options) ([]RecordDigest, error) {
	return withBuild(ctx, o, func(ctx context.Context, b *build) ([]RecordDigest, error) {
		sources, err := load.Paths(ctx, inputs, b.Stdin)
		if err != nil {
			return nil, err
		}
		loading := b.loading()
		loading.BothStrands, loading.NoCaveats, loading.Progress = false, true, b.calls.Begin(Reading)
		loading.Need = func(*corpus.Corpus, index.Alphabet, int64) int64 { return 0 }
		in, err := load.Read(ctx, sources, loading)
		if err != nil {
			return nil, err
		}
		defer in.Free()

		t := &in.Text
		digests := make([]RecordDigest, len(t.Starts)-1)
		err = parallel.For(ctx, in.Threads, int64(len(digests)), 1, func(_ int, i, _ int64) error {
			name := t.Names[t.NameStarts[i]:t.NameStarts[i+1]]
			digests[i] = RecordDigest{string(name), t.Starts[i+1] - t.Starts[i] - 1, t.Digest(int(i))}
			return nil
		})
		if err != nil {
			return nil, err
		}
		return digests, nil
	})
}
