package scan

import (
	"context"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/internal/callback"
	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/full"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/sorter"
	"github.com/lrindex/lrindex/builder/internal/useful"
	"github.com/lrindex/lrindex/index"
)

// A preparation is the work of New.
type preparation struct {
	*load.Input
	ctx     context.Context
	method  Method
	options builder.Options
	calls   *callback.Guard[builder.Stage]
}

func (p *preparation) run(inputs []string) (*Index, error) {
	sources, err := load.Paths(p.ctx, inputs, p.calls.Reader(p.options.Stdin))
	if err != nil {
		return nil, err
	}
	o := load.OptionsOf(p.options, p.calls.Warn)
	o.Need, o.Progress = p.ampleMemory, p.calls.Begin(builder.Reading)
	if p.Input, err = load.Read(p.ctx, sources, o); err != nil {
		return nil, err
	}
	ix := &Index{in: p.Input}
	if err = ix.listRecords(); err == nil {
		ix.finder, err = p.newFinder()
	}
	if err != nil {
		p.Free()
		return nil, p.Explain(err)
	}
	if err := p.ctx.Err(); err != nil { // The last callback may have failed.
		_ = ix.Close()
		return nil, err
	}
	return ix, nil
}

func (p *preparation) job() sorter.Job { return sorter.Job{Full: p.options.FullSorter} }

// ampleMemory returns what the method needs beside the text.
func (p *preparation) ampleMemory(shape *corpus.Corpus, _ index.Alphabet, records int64) int64 {
	need := p.job().Memory(shape)
	switch p.method {
	case Walk:
		need = full.ArraysMemory(shape)
	case DMQ:
		need += dmqMemory(shape.Forward * 2 / 3) // more useful LLRs than random DNA has
	case RMQ:
		need += shape.Forward / 2
	}
	return need + 2*recordMemory*records
}

func (p *preparation) newFinder() (finder, error) {
	if p.method == Walk {
		if full.Narrow(p.Corpus) {
			return newWalk[int32](p)
		}
		return newWalk[int64](p)
	}
	const lean = true
	set, err := useful.New(p.Budget, p.Text.Len, lean)
	if err != nil {
		return nil, err
	}
	defer set.Free()
	begin := func() func(done, total int64) { return p.calls.Begin(builder.Sorting) }
	if _, err := p.job().Sort(p.ctx, p.Input, set, begin); err != nil {
		return nil, err
	}
	p.calls.Begin(builder.Writing)
	if p.method == DMQ {
		return newDMQ(p, set.Finish(p.Threads))
	}
	return newRMQ(p, set.Finish(p.Threads))
}
