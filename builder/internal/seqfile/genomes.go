package seqfile

import (
	"cmp"
	"context"
	"errors"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

// GenomeOptions say how a file is read whose text is not kept. Of Options, only
// Alphabet, Threads, Warn and Progress apply.
type GenomeOptions struct {
	Options
	Wanted   index.Alphabet // a file that proves to have another is refused
	ByRecord bool           // each record is a genome; otherwise the file is one
}

// A GenomeSink takes genomes, one after another.
type GenomeSink interface {
	// Letters takes the next letters, as an index spells them, with a break after
	// each record of DNA or protein. They are valid only during the call.
	Letters(letters []byte) error

	// End ends a genome of so many letters, not counting those breaks. record is
	// its name if it is a record.
	End(record string, size int64) error
}

// genomes is what a loader has that keeps no text, and so no names.
type genomes struct {
	GenomeOptions
	sink  GenomeSink
	ended int64 // the letters of the genomes that have ended
}

// ReadGenomes passes the letters of a source to sink, in memory that does not grow
// with them. Names may repeat. If it fails, sink may have been given nonsense.
func ReadGenomes(ctx context.Context, s Source, budget *mem.Budget, o GenomeOptions, sink GenomeSink) error {
	return newGenomeLoader(budget, o, sink).readGenomes(ctx, s)
}

func newGenomeLoader(budget *mem.Budget, o GenomeOptions, sink GenomeSink) *loader {
	l := &loader{budget: budget, genomes: &genomes{GenomeOptions: o, sink: sink}}
	l.Options = Options{Alphabet: o.Alphabet, Threads: o.Threads, Warn: o.Warn, Progress: o.Progress}
	l.names = newNames(budget, false)
	return l
}

func (l *loader) readGenomes(ctx context.Context, s Source) error {
	defer l.release()
	err := l.readSource(ctx, s)
	if err == nil {
		err = l.checkSequence()
	}
	if err == nil {
		if err = cmp.Or(l.packer.Close(), l.checkAlphabet()); err != nil {
			err = inFile(s.Name, err)
		}
	}
	if errors.Is(err, pack.ErrMixed) {
		return l.foreign
	}
	if err != nil || l.genomes.ByRecord {
		return err
	}
	return l.genomes.sink.End("", l.letters)
}

// newStream returns the packer of a loader that keeps no text.
func (l *loader) newStream(alphabet index.Alphabet) *pack.Packer {
	return pack.NewStream(alphabet, l.genomes.Wanted, func(letters []byte) error {
		if err := l.checkAlphabet(); err != nil {
			return err
		}
		return l.genomes.sink.Letters(letters)
	})
}

// checkAlphabet refuses a file whose alphabet is known, and not the one wanted.
func (l *loader) checkAlphabet() error {
	found, wanted := l.packer.Alphabet(), l.genomes.Wanted
	if found == 0 || found == wanted {
		return nil
	}
	return option.Errorf("it was read as %s and the target as %s, so they cannot be compared%s", found, wanted,
		option.Advice("; leave it out or, to read both in the same way, use %v", option.With(option.Alphabet, wanted.String())))
}

// endGenome ends the record's genome, if a record is one.
func (p *parser) endGenome() error {
	g := p.genomes
	if g == nil || !g.ByRecord {
		return nil
	}
	if err := p.packer.Flush(); err != nil {
		return err
	}
	size := p.letters - g.ended
	g.ended = p.letters
	return g.sink.End(string(p.name), size)
}

// Probed is what Probe finds.
type Probed struct {
	Genomes int64
	Memory  int64 // that decompressing and parsing took from the budget
}

// Probe reads only as much of a source as it takes to judge its format and its
// alphabet, and to count its genomes up to most. It gives no warnings.
func Probe(ctx context.Context, s Source, budget *mem.Budget, o GenomeOptions, most int64) (Probed, error) {
	o.Warn, o.Progress, o.Threads = nil, nil, 1
	p := &probe{most: most}
	p.loader = newGenomeLoader(budget, o, p)
	err := p.loader.readGenomes(ctx, s)
	if errors.Is(err, errEnough) {
		err = nil
	}
	return Probed{p.genomes, p.loader.mostHeld}, err
}

// A probe is the sink of Probe.
type probe struct {
	loader        *loader
	genomes, most int64
}

var errEnough = errors.New("enough is read")

// patience is after how many letters a probe leaves an alphabet in doubt.
const patience = 1 << 20

func (p *probe) Letters([]byte) error {
	if packer := p.loader.packer; p.genomes >= p.most && (packer.Alphabet() != 0 || packer.Len() > patience) {
		return errEnough
	}
	return nil
}

func (p *probe) End(string, int64) error {
	p.genomes++
	return nil
}
