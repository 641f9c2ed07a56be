package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"

	"github.com/lrindex/lrindex/bench/internal/dataset"
	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
	"github.com/lrindex/lrindex/reader"
)

func (b *bench) genmapSuite() error {
	if b.genmap == "" {
		return errors.New("no distribution packages GenMap; build it, and give its path to --genmap")
	}
	in, err := b.data.Real(dataset.ChrX)
	if err != nil {
		return err
	}
	t, index, counts := genomeTolerance, b.path("genmap"), b.path("counts")
	k, e, threads := strconv.Itoa(t.minLength), strconv.Itoa(t.mismatches), strconv.Itoa(b.threads)
	progress("GenMap on", in.Name)
	// GenMap takes a file's format from its name.
	if err := os.Symlink(in.Path, b.path("genome.fa")); err != nil {
		return err
	}
	theirs, err := measure.Plan{Rounds: 1}.Compare(
		measure.Command(b.genmap, "index", "-F", b.path("genome.fa"), "-I", index),
		measure.Command(b.genmap, "map", "-I", index, "-O", counts, "-K", k, "-E", e, "-T", threads, "--raw", "--frequency-small"))
	if err != nil {
		return err
	}
	path := b.path("ours.lri")
	ours, err := b.plan.Compare(b.buildJob(in, path, t.flags()...),
		measure.Command(b.lrindex, "track", path, "--kind", "unique-kmer", "-k", k, "-o", b.path("unique.bedgraph")))
	if err != nil {
		return err
	}
	table := b.Table(fmt.Sprint(in.Name, " at ", t), "index", "unique "+k+"-mers from it", "peak")
	for i, series := range [][]measure.Series{ours, theirs} {
		table.Row([]string{"lrindex", "GenMap"}[i], report.Seconds(series[0].Seconds()), report.Seconds(series[1].Seconds()),
			report.Bytes(known(max(series[0].Peak(), series[1].Peak()))))
	}
	b.AtLeast("GenMap's time without its index, against lrindex's with its own",
		theirs[1].Seconds()/(ours[0].Seconds()+ours[1].Seconds()), 30, report.Times)

	s, err := openSubject(in, path)
	if err != nil {
		return err
	}
	defer s.Close()
	return b.agreeWithGenMap(s, counts+".freq8", t)
}

// agreeWithGenMap compares the unique k-mers with GenMap's counts, a byte for
// each position. GenMap takes an N for a mismatch, so k-mers that hold one are
// left out, and a k-mer may be unique here alone if its other copy holds one.
func (b *bench) agreeWithGenMap(s *subject, countsPath string, t tolerance) error {
	counts, err := os.ReadFile(countsPath)
	if err != nil {
		return err
	}
	if int64(len(counts)) != s.bases {
		return fmt.Errorf("GenMap gave %d counts for %d positions", len(counts), s.bases)
	}
	k := int64(t.minLength)
	var compared, explained int64
	for rec, err := range s.Records() {
		if err != nil {
			return err
		}
		kmers, err := compareKmers(rec, k, counts[:rec.Len()])
		if err != nil {
			return err
		}
		for _, start := range kmers.uniqueHereAlone {
			if found, err := hasCopyWithGap(s, rec, start, t); err != nil || !found {
				return errors.Join(err, fmt.Errorf("the %d-mer at %d of %s is unique, but GenMap counts %d", k, start, rec.Name(), counts[start]))
			}
		}
		compared, explained, counts = compared+kmers.compared, explained+int64(len(kmers.uniqueHereAlone)), counts[rec.Len():]
	}
	b.Paragraph(fmt.Sprintf("Of %s %d-mers without an N, the two agree on whether each is unique, but for %d. "+
		"Each of those has a copy that holds an N, which GenMap takes for a mismatch.", report.Count(compared), k, explained))
	return nil
}

type kmerComparison struct {
	compared        int64
	uniqueHereAlone []int64 // their starts
}

func compareKmers(rec *reader.Record, k int64, counts []byte) (c kmerComparison, err error) {
	whole, unique := reader.Span{End: rec.Len()}, make([]bool, rec.Len())
	for step, err := range rec.Track(reader.TrackUniqueKmer, k, whole) {
		if err != nil {
			return c, err
		}
		for p := step.Start; p < step.End; p++ {
			unique[p] = true
		}
	}
	for segment, err := range rec.Segments(whole) {
		if err != nil {
			return c, err
		}
		for p := segment.Start; p+k <= segment.End; p++ {
			c.compared++
			if unique[p] && counts[p] != 1 {
				c.uniqueHereAlone = append(c.uniqueHereAlone, p)
			} else if !unique[p] && counts[p] == 1 {
				return c, fmt.Errorf("the %d-mer at %d of %s is a repeat, but GenMap counts 1", k, p, rec.Name())
			}
		}
	}
	return c, nil
}

// hasCopyWithGap reports whether a k-mer, on either strand, is within the
// mismatches of one that reaches into a gap.
func hasCopyWithGap(s *subject, of *reader.Record, start int64, t tolerance) (bool, error) {
	k := int64(t.minLength)
	kmer, err := of.Sequence(nil, start, start+k)
	if err != nil {
		return false, err
	}
	reverse := make([]byte, k)
	for i, base := range kmer {
		reverse[len(kmer)-1-i] = "TGAC"[base>>1&3]
	}
	for rec, err := range s.Records() {
		if err != nil {
			return false, err
		}
		for segment, err := range rec.Segments(reader.Span{End: rec.Len()}) {
			for _, edge := range []int64{segment.Start, segment.End} {
				var bases []byte
				if err == nil {
					bases, err = rec.Sequence(nil, max(edge-k, 0), min(edge+k, rec.Len()))
				}
				if err != nil {
					return false, err
				}
				for ; len(bases) >= len(kmer); bases = bases[1:] {
					if other := bases[:k]; slices.Contains(other, 'N') && min(distance(kmer, other), distance(reverse, other)) <= t.mismatches {
						return true, nil
					}
				}
			}
		}
	}
	return false, nil
}

func distance(a, b []byte) (n int) {
	for i := range a {
		if a[i] != b[i] {
			n++
		}
	}
	return n
}
