package part

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/storage"
)

// A Set is all the parts of one build, each once. Its owner must Close it.
type Set struct {
	Build
	Comparison Comparison
	Files      []*File

	// Bounds on the number of LLRs that the merge will list.
	leastListed, mostListed int64

	text mem.Pool // the arrays of the text
}

// OpenSet opens one or more parts, given in any order. Unless they are exactly
// those of one build, its error names a file or a number that is at fault.
func OpenSet(ctx context.Context, paths []string) (_ *Set, err error) {
	s := new(Set)
	defer func() {
		if err != nil {
			s.Close()
		}
	}()
	for _, path := range paths {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f, err := Open(path)
		if err != nil {
			return nil, err
		}
		s.Files = append(s.Files, f)
		s.leastListed, s.mostListed = max(s.leastListed, f.Listed), min(s.mostListed+f.Listed, f.Len)
	}
	return s, s.check()
}

// Close closes the files, and frees the text.
func (s *Set) Close() {
	for _, f := range s.Files {
		f.Close()
	}
	s.text.Free()
}

func (s *Set) check() error {
	// The build that most files belong to is the one meant, so that the error
	// names the stray even if it comes first.
	votes, usual := map[uint64]int{}, s.Files[0]
	for _, f := range s.Files {
		if votes[f.Fingerprint()]++; votes[f.Fingerprint()] > votes[usual.Fingerprint()] {
			usual = f
		}
	}
	s.Build, s.Comparison = usual.Build, usual.Comparison
	byNumber := make([]*File, s.Parts)
	for _, f := range s.Files {
		if f.Build != s.Build || f.Comparison != s.Comparison {
			return option.Errorf("%s is a part of a different build than %s: %w", f.Path, usual.Path, f.differenceFrom(usual))
		}
		if first := byNumber[f.Part]; first != nil {
			return fmt.Errorf("part %d/%d is given twice: as %s and as %s", f.Part+1, s.Parts, first.Path, f.Path)
		}
		byNumber[f.Part] = f
	}
	return missing(byNumber)
}

// differenceFrom says how f's build differs from another's, which it must.
func (f *File) differenceFrom(other *File) error {
	switch {
	case f.Comparison != other.Comparison:
		return f.Comparison.difference(other.Comparison)
	case f.Comparison.Genomes > 0 && f.Alphabet == other.Alphabet && f.BothStrands != other.BothStrands:
		return errors.New("only one of them is of both strands")
	}
	return f.difference(other.Build)
}

// missing returns the error for the files that are nil, if any is.
func missing(byNumber []*File) error {
	const mostNamed = 10
	var names []string
	for i, f := range byNumber {
		if f == nil {
			names = append(names, strconv.Itoa(i+1)+"/"+strconv.Itoa(len(byNumber)))
		}
	}
	switch n := len(names); {
	case n == 0:
		return nil
	case n == 1:
		return fmt.Errorf("part %s is missing", names[0])
	case n > mostNamed:
		return fmt.Errorf("parts %s and %d more are missing", strings.Join(names[:mostNamed], ", "), n-mostNamed)
	}
	return fmt.Errorf("parts %s are missing", strings.Join(names, ", "))
}

// FilesMemory bounds what the open files hold on the heap: their checksums and
// their tables of stripes.
func (s *Set) FilesMemory() (size int64) {
	for _, f := range s.Files {
		size += f.Info.Size()/512 + 16*int64(len(f.rows)) + 2<<10
	}
	return size
}

// TextMemory returns what ReadText takes for the packed sequence, and for the rest.
func (s *Set) TextMemory() (packed, rest int64) {
	return s.packedSize(), s.textSize() - s.packedSize() + chunkSize
}

// ReadText puts the text together again. It is valid until Close, but the array
// behind its Packed may be freed sooner.
func (s *Set) ReadText(ctx context.Context, budget *mem.Budget, threads int, progress func(done, total int64)) (t index.Text, packed *mem.Array[byte], err error) {
	s.text.Budget = budget
	packed = mem.Take[byte](&s.text, s.packedSize())
	t = index.Text{
		Alphabet: s.Alphabet, Letters: make([]byte, s.Letters), Bits: uint(s.Bits), Len: s.Len, Packed: packed.Data,
		Segments:   mem.Take[index.Span](&s.text, s.Segments).Data,
		Starts:     mem.Take[int64](&s.text, s.Records+1).Data,
		Names:      mem.Take[byte](&s.text, s.NameBytes).Data,
		NameStarts: mem.Take[int64](&s.text, s.Records+1).Data,
	}
	if s.text.Err != nil {
		return t, nil, s.text.Err
	}
	arrays := arraysOf(&t)
	buffers := make([][]byte, min(int64(threads), 1+budget.Left()/chunkSize))
	err = parallel.For(ctx, len(buffers), int64(len(s.Files)), 1, func(worker int, i, _ int64) error {
		if buffers[worker] == nil {
			buffers[worker] = make([]byte, chunkSize)
		}
		defer progress(i+1, int64(len(s.Files)))
		return s.Files[i].readText(ctx, arrays, buffers[worker])
	})
	if err != nil {
		return t, nil, err
	}
	sum, err := s.sumOf(ctx, &t)
	if err == nil && (sum != s.TextSum || !validText(&t)) {
		err = fmt.Errorf("the text that the parts hold is not the one that they were built from; build them again (%w)", storage.ErrDamaged)
	}
	return t, packed, err
}

// readText puts f's slice of the text into the text's arrays.
func (f *File) readText(ctx context.Context, arrays []array, buffer []byte) error {
	slice := f.textSlice()
	for done := int64(0); done < slice.Len() && ctx.Err() == nil; {
		data, err := f.read(tagText, done/storage.BlockSize, buffer)
		if err != nil {
			return err
		}
		overlay(arrays, data, slice.Start+done, func(a array, p []byte, offset int64) { a.put(p, offset) })
		done += int64(len(data))
	}
	return ctx.Err()
}
