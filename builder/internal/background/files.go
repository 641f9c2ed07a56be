// Package background reads the genomes that a target is compared with: it decides
// which files count, checks them before the work, and streams their letters.
package background

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/parallel"
	"github.com/lrindex/lrindex/builder/internal/seqfile"
	"github.com/lrindex/lrindex/index"
)

// A File is a background file that counts.
type File struct {
	load.Source
	Label string // the name that the index gives its genome
}

// Choose returns the sources less the target's own file, and each only once,
// under whatever names they were given. It warns of those that it leaves out.
func Choose(target load.Source, sources []load.Source, warn func(error)) []File {
	// Only files of one size and time can be the same, which spares most comparisons.
	type stamp struct{ size, time int64 }
	seen := map[stamp][]load.Source{}
	var files []File
	var twice []error
	for _, s := range sources {
		if s.Info != nil {
			if target.Is(s.Info) {
				warn(fmt.Errorf("%s is the target's own file, and is left out of the backgrounds", s.Name))
				continue
			}
			key := stamp{s.Info.Size(), s.Info.ModTime().UnixNano()}
			if !s.Info.Mode().IsRegular() {
				key = stamp{} // Those of a pipe change as it is written.
			}
			if i := slices.IndexFunc(seen[key], func(other load.Source) bool { return other.Is(s.Info) }); i >= 0 {
				twice = append(twice, givenTwice(seen[key][i].Name, s.Name))
				continue
			}
			seen[key] = append(seen[key], s)
		}
		files = append(files, File{Source: s})
	}
	if len(twice) > 1 {
		warn(fmt.Errorf("%w, as do %d more that are given again", twice[0], len(twice)-1))
	} else if len(twice) == 1 {
		warn(twice[0])
	}
	label(files)
	return files
}

func givenTwice(first, again string) error {
	if first == again {
		return fmt.Errorf("%s is given twice, and counts once", first)
	}
	return fmt.Errorf("%s is the same file as %s, and counts once", again, first)
}

// label gives each file its base name, and as many folders as tell it from the
// others. So an index does not depend on where its inputs lay, and yet genomes
// such as GCF_1/genomic.fna and GCF_2/genomic.fna can be told apart.
func label(files []File) {
	paths, ending := make([][]string, len(files)), map[string]int{}
	tail := func(path []string, n int) string { return strings.Join(path[len(path)-n:], "/") }
	for i, f := range files {
		paths[i] = strings.Split(filepath.ToSlash(filepath.Clean(f.Name)), "/")
		for n := range paths[i] {
			ending[tail(paths[i], n+1)]++
		}
	}
	for i, path := range paths {
		n := 1
		for n < len(path) && ending[tail(path, n)] > 1 {
			n++
		}
		name := tail(path, n)
		files[i].Label = name[max(len(name)-index.MaxNameLength, 0):]
	}
}

// Options say how the files are read, and with what resources.
type Options struct {
	seqfile.GenomeOptions
	Budget   *mem.Budget
	Decoding int64 // as Check gave it

	// If Parts is not 0, the genomes are dealt out in turn, and only share number
	// Part, from 0, is wanted.
	Part, Parts int
}

// wants reports whether genome number i is in the share.
func (o Options) wants(i int64) bool { return o.Parts == 0 || i%int64(o.Parts) == int64(o.Part) }

// share returns the files that hold the wanted genomes.
func (o Options) share(files []File) (wanted []File) {
	for i, f := range files {
		if o.ByRecord || o.wants(int64(i)) {
			wanted = append(wanted, f)
		}
	}
	return wanted
}

// Check refuses a file whose beginning shows that it is damaged, or of another
// alphabet. A pipe can be read only once, so it is judged when its turn comes.
// It returns the most memory that decompressing a file took.
func Check(ctx context.Context, files []File, o Options) (decoding int64, err error) {
	files = o.share(files)
	failures := make([]error, len(files)) // so that the first is reported, whatever the threads
	most := make([]int64, o.atOnce(o.Threads))
	err = parallel.For(ctx, len(most), int64(len(files)), 1, func(worker int, i, _ int64) error {
		if !files[i].ReadOnce() {
			var found seqfile.Probed
			found, failures[i] = seqfile.Probe(ctx, files[i].Source.Source, o.Budget, o.GenomeOptions, 0)
			most[worker] = max(most[worker], found.Memory)
		}
		return failures[i]
	})
	return slices.Max(most), cmp.Or(cmp.Or(failures...), err)
}

// CountRecords returns the number of the files' records, or enough if there are
// that many or a pipe may hold them.
func CountRecords(ctx context.Context, files []File, o Options, enough int64) (count int64, err error) {
	if slices.ContainsFunc(files, File.ReadOnce) {
		return enough, nil
	}
	for i := 0; i < len(files) && count < enough && err == nil; i++ {
		var more seqfile.Probed
		more, err = seqfile.Probe(ctx, files[i].Source.Source, o.Budget, o.GenomeOptions, enough-count)
		count += more.Genomes
	}
	return min(count, enough), err
}
