// Package seqfile reads sequence files into an index.Text: FASTA, FASTQ,
// GenBank, EMBL, GFF3, GFA and .2bit, and anything else as bytes. It would rather
// refuse a file than guess at it.
//
// A file passes through a stream, which decompresses it; decode, which makes
// plain text of it; and a scanner, which knows the line and column. sniff chooses
// the format from the file's head. That format's parser gives the names to names,
// and the letters to a pack.Packer. A loader holds what lasts from file to file.
package seqfile

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

// A Source is one input file.
type Source struct {
	// Name is the path, or "stdin". Its last element names a record that has no
	// header.
	Name string

	// Size is the file's size, or 0 if unknown. It is only a hint.
	Size int64

	Open func() (io.ReadCloser, error)
}

// Options adjust Read, as their namesakes in package builder say. Warn and
// Progress may be nil, and are called on the goroutine that called Read.
type Options struct {
	Alphabet         index.Alphabet // 0 finds it from the content
	RenameDuplicates bool
	PrefixNames      bool
	Exclude          []string
	Mask             []Region
	SkipUnknown      bool
	NoCaveats        bool // set if no repeats are to be found in the text
	Threads          int
	Warn             func(warning error)
	Progress         func(done, total int64) // in bytes of the files; total is 0 if unknown
}

// A Result is a text and the memory behind it. Its owner must Free it.
type Result struct {
	Text index.Text

	// Formats are the distinct formats read, such as "FASTA (gzip)".
	Formats []string

	// Packed backs Text.Packed. The caller may resize or free it.
	Packed *mem.Array[byte]

	packer *pack.Packer
	names  *names
}

// Free gives the text's memory back. It may be called again, and on nil.
func (r *Result) Free() {
	if r == nil {
		return
	}
	if r.packer != nil {
		r.packer.Free()
	}
	r.names.free()
}

// A loader is the state of one Read.
type loader struct {
	Options
	Result
	budget  *mem.Budget
	genomes *genomes // nil unless the letters are passed on, and not kept

	done, total int64        // bytes of the files
	raw         bool         // whether the files are read as bytes
	first       string       // the first file's name
	globs       []glob       // of Exclude
	discard     *pack.Packer // for the letters of excluded records; nil until there is one

	// Counts of what is not excluded.
	records, letters int64
	nameBytes        int64
	unnamed          int64
	contigs          int64 // entries that only refer to others for their sequence
	caveats          caveats

	held, mostHeld int64 // see charge

	// foreign is the error for the first letter that no DNA has, kept until the
	// alphabet is known.
	foreign error
}

// Read reads the sources, in order, into one text, charging all that grows with
// them to the budget.
func Read(ctx context.Context, sources []Source, budget *mem.Budget, o Options) (*Result, error) {
	if len(sources) == 0 {
		return nil, errors.New("there is no input")
	}
	l := &loader{Options: o, budget: budget, total: totalSize(sources)}
	l.names = newNames(budget, o.RenameDuplicates)
	for _, text := range o.Exclude {
		l.globs = append(l.globs, newGlob(text))
	}
	err := l.readAll(ctx, sources)
	if errors.Is(err, pack.ErrMixed) {
		err = l.foreign
	}
	if err != nil {
		l.release()
		l.Free()
		return nil, err
	}
	return &l.Result, nil
}

func totalSize(sources []Source) (total int64) {
	for _, s := range sources {
		if s.Size <= 0 {
			return 0
		}
		total += s.Size
	}
	return total
}

func (l *loader) readAll(ctx context.Context, sources []Source) error {
	for _, s := range sources {
		if err := l.readSource(ctx, s); err != nil {
			return err
		}
		l.release()
	}
	l.warnOfUnusedGlobs()
	if l.records == 0 {
		return option.Errorf("there is no record left to index, as the patterns of %v match them all", option.Exclude)
	}
	if err := l.checkSequence(); err != nil {
		return err
	}
	return l.finish()
}

// checkSequence refuses input that has no letters to tell its alphabet by.
func (l *loader) checkSequence() error {
	if l.Alphabet == 0 && !l.raw && l.letters == 0 {
		return option.Errorf("%s: there are names but no sequence%s%s", l.first, bytesHint, option.Advice(", or for empty records %v", option.DNA))
	}
	return nil
}

// finish completes the text once all the files are read.
func (l *loader) finish() (err error) {
	if err := l.packer.Close(); err != nil {
		return err
	}
	if !l.packer.Counting() {
		l.warnOfDoubts()
		if err := l.nameAndMask(); pack.IsExceeded(err) {
			l.countOnly()
		} else if err != nil {
			return err
		}
	}
	if l.packer.Counting() {
		return l.tooLarge()
	}
	l.Text, l.Packed, err = l.packer.Text(l.Threads)
	l.Text.Names, l.Text.NameStarts = l.names.text.Items, l.names.starts.Items
	return err
}

// nameAndMask settles the names, by which the mask then finds its records.
func (l *loader) nameAndMask() error {
	if err := l.names.renameDuplicates(l.warnf); err != nil {
		return err
	}
	if err := l.mask(); err != nil {
		return err
	}
	return l.names.finish()
}

func (l *loader) warnOfDoubts() {
	if !l.NoCaveats {
		l.warnOfCaveats()
	}
	if l.unnamed > 1 {
		l.warnf("%d records in all have no name, and are named by their numbers", l.unnamed)
	}
	if l.contigs > 1 {
		l.warnf("%d entries in all have no sequence, and are all breaks", l.contigs)
	}
	if l.Alphabet != 0 {
		return
	}
	if l.packer.Murky() {
		l.warnf("%s: read as DNA, though many letters are not A, C, G, T or N and so are breaks; if it is protein, use %v", l.first, option.Protein)
	}
	if record := l.packer.StrayDNA(); record >= 0 {
		l.warnf("%v: record %s looks like DNA, but is read as protein like the others", l.names.place(record), quote(string(l.names.name(record))))
	}
}

func (l *loader) readSource(ctx context.Context, s Source) error {
	in, err := openStream(ctx, s, l.Threads, l.report, l.charge)
	if err != nil {
		return err
	}
	defer in.close()
	p := &parser{loader: l, file: s.Name}
	if l.PrefixNames {
		p.prefix = stem(s.Name) + prefixMark
	}
	format, err := p.parse(in)
	if in.err != nil && in.err != io.EOF {
		err = in.err // It is the cause of whatever the parser made of the early end.
	}
	if err != nil {
		return inFile(s.Name, err)
	}
	if c := in.content.Compression(); c != "" {
		format += " (" + c + ")"
	}
	if !slices.Contains(l.Formats, format) {
		l.Formats = append(l.Formats, format)
	}
	for _, w := range in.content.Warnings() {
		l.warnf("%s: %s", s.Name, w)
	}
	l.done += in.gate.consumed.Load()
	return nil
}

// admit makes the packer at the first file, and sees that later ones suit it.
func (l *loader) admit(file string, raw bool) error {
	if l.packer == nil {
		alphabet := l.Alphabet
		if raw {
			alphabet = index.Bytes
		}
		if l.raw, l.first = raw, file; l.genomes != nil {
			l.packer = l.newStream(alphabet)
		} else {
			l.packer = pack.New(alphabet, l.budget)
		}
	}
	if raw == l.raw {
		return nil
	}
	plain, sequence := file, l.first
	if l.raw {
		plain, sequence = sequence, plain
	}
	return option.Errorf("%s is a sequence file and %s is not, so they have no alphabet in common%s",
		sequence, plain, option.Advice("; choose one with %v, %v or %v", option.DNA, option.Protein, option.Bytes))
}

func (l *loader) report(consumed int64) {
	if l.Progress != nil {
		l.Progress(l.done+consumed, l.total)
	}
}

func (l *loader) warnf(format string, args ...any) {
	if l.Warn != nil {
		l.Warn(option.Errorf(format, args...))
	}
}
