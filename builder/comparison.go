package builder

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/lrindex/lrindex/builder/internal/background"
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/part"
	"github.com/lrindex/lrindex/builder/internal/quorum"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// sharedMinLength is the default M of an exact comparison of DNA. Unrelated
// bacterial genomes share few substrings of this length, and primers have it.
const sharedMinLength = 18

// A comparison is what a build has whose repeats are shared with other genomes.
type comparison struct {
	quorum                int64 // from 1, or quorum.All
	forwardOnly, byRecord bool
	files                 []background.File
}

// checkQuorum refuses a quorum that so many genomes cannot reach.
func (c *comparison) checkQuorum(genomes int64) error {
	if c.quorum <= genomes {
		return nil
	}
	if c.byRecord {
		return option.Invalid("%v is more than the number of the backgrounds' records, which is %d", option.With(option.Quorum, c.quorum), genomes)
	}
	return option.Invalid("%v is more than the number of background files, which is %d; if each record is a genome, give %v",
		option.With(option.Quorum, c.quorum), genomes, option.ByRecord)
}

// comparisonMemory is ampleMemory for a comparison. The search is over before the
// set of useful LLRs is made.
func (b *build) comparisonMemory(shape *corpus.Corpus, alphabet index.Alphabet) int64 {
	search := background.Memory + b.job().CompareMemory(shape, alphabet)
	return quorum.Memory(shape.Forward) + max(search, shape.Forward)
}

// writeComparison writes the sections of a comparison or of its part.
func (b *build) writeComparison(ctx context.Context, w *storage.Writer) error {
	c, in := b.comparison, b.in
	b.BothStrands = in.Corpus.Len > in.Corpus.Forward
	if in.Text.Alphabet == index.DNA {
		b.MinLength = cmp.Or(b.minLength(), sharedMinLength)
	} else {
		b.MinLength = max(b.MinLength, 1)
	}
	o := background.Options{Budget: in.Budget, Part: b.part, Parts: b.parts, GenomeOptions: seqfile.GenomeOptions{
		Options: seqfile.Options{Alphabet: b.Alphabet, Threads: in.Threads, Warn: b.calls.Warn},
		Wanted:  in.Text.Alphabet, ByRecord: c.byRecord,
	}}
	if err := b.checkBackgrounds(ctx, &o); err != nil {
		return err
	}
	tally := quorum.New(in.Budget, c.quorum, b.MinLength)
	defer tally.Free()
	if b.parts > 0 {
		return b.writeComparisonPart(ctx, tally, o, w)
	}
	err := b.whileWritingText(ctx, w, func(ctx context.Context) error {
		_, err := b.search(ctx, tally, o)
		return err
	})
	if err != nil {
		return err
	}
	in.Packed.Free()
	return b.writeShared(ctx, tally, w)
}

// checkBackgrounds refuses what can be refused before the work, and sets o.Decoding.
func (b *build) checkBackgrounds(ctx context.Context, o *background.Options) (err error) {
	c := b.comparison
	o.Decoding, err = background.Check(ctx, c.files, *o)
	if refused, ok := errors.AsType[*MemoryError](err); ok {
		o.Decoding = refused.Need
	}
	if b.in.Expect(o.Decoding); err != nil || !c.byRecord || c.quorum <= 1 {
		return err
	}
	records, err := background.CountRecords(ctx, c.files, *o, c.quorum)
	return cmp.Or(err, c.checkQuorum(records))
}

// search gives the tally the shared spans of each background, and puts the
// backgrounds in the summary. It returns what the parts of the comparison agree in.
func (b *build) search(ctx context.Context, tally *quorum.Tally, o background.Options) (part.Comparison, error) {
	c := b.comparison
	read, searched := b.job().Progress(b.in.Text.Alphabet, b.calls.Begin(Comparing))
	o.Progress = read
	stream, err := background.Open(ctx, c.files, o)
	if err != nil {
		return part.Comparison{}, err
	}
	defer stream.Close()
	var shares []int64
	var stopped error // the search may report only its effect, that reading was cancelled
	found := func(spans iter.Seq[index.Span]) error {
		shared, err := tally.Add(ctx, spans)
		if shares = append(shares, shared); err != nil {
			stopped = err
			stream.Stop() // The search waits for its reading, and a pipe may be silent.
		}
		return err
	}
	if !stream.Empty() { // There may be more parts than backgrounds.
		if b.summary.FullSorter, err = b.job().Compare(ctx, b.in, stream.Next, found, searched); err != nil {
			// The search may take two thirds of any memory that is added for the lists.
			b.in.Expect(3 * tally.Forecast(stream.Forecast()))
			return part.Comparison{}, cmp.Or(stopped, err)
		}
	}
	b.summary.Backgrounds = stream.Genomes
	for i, shared := range shares {
		stream.Genomes[i].SharedMmers = shared
	}
	common := part.Comparison{MinLength: b.MinLength, Quorum: c.quorum, Genomes: stream.Total, NameSum: stream.NameSum.Sum64()}
	b.describeComparison(common)
	return common, c.checkQuorum(stream.Total)
}

// describeComparison adds the quorum and the target's M-mers to the summary.
func (b *build) describeComparison(c part.Comparison) {
	mmers := index.MmerCounter{Length: c.MinLength}
	for _, s := range b.in.Text.Segments {
		mmers.Add(s)
	}
	b.summary.Quorum, b.summary.Mmers = quorum.Of(c.Quorum, c.Genomes), mmers.Count
}

// writeShared applies the quorum, and writes the sections that follow the text's.
func (b *build) writeShared(ctx context.Context, tally *quorum.Tally, w *storage.Writer) error {
	set, err := b.newSet()
	if err != nil {
		return err
	}
	defer set.Free()
	if b.summary.SharedMmers, err = tally.Finish(ctx, set); err != nil {
		return err
	}
	tally.Free()
	return b.writeRepeats(ctx, set, w)
}

func (b *build) writeComparisonPart(ctx context.Context, tally *quorum.Tally, o background.Options, w *storage.Writer) error {
	if err := b.in.Budget.Reserve(part.WriteMemory(b.in.Text.Len)); err != nil {
		return err
	}
	common, err := b.search(ctx, tally, o)
	if err != nil {
		return err
	}
	spans, err := tally.Encoded(ctx)
	if err != nil {
		return err
	}
	noRepeats := part.Share{Useful: index.Useful{Marks: make([]uint64, 2)}}
	if _, err := part.Write(ctx, w, b.partHeader(), &b.in.Text, noRepeats, b.calls.Begin(Writing)); err != nil {
		return err
	}
	return part.WriteComparison(w, common, b.summary.Backgrounds, spans)
}

// mergeComparison is the end of a merge whose text is written.
func (b *build) mergeComparison(ctx context.Context, parts *part.Set, w *storage.Writer) (err error) {
	tally := quorum.New(b.in.Budget, parts.Comparison.Quorum, b.MinLength)
	defer tally.Free()
	if b.summary.Backgrounds, err = parts.MergeComparison(ctx, tally, b.in.Budget, b.calls.Begin(Comparing)); err != nil {
		return err
	}
	b.describeComparison(parts.Comparison)
	return b.writeShared(ctx, tally, w)
}
