package crosscheck

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/builder/input"
)

type record struct{ name, bases string }

// A sample is records, saved as FASTA and indexed.
type sample struct {
	records      []record
	bothStrands  bool
	fasta, index string
}

func readGenome(path string) (record, error) {
	file, err := os.Open(path)
	if err != nil {
		return record{}, err
	}
	defer file.Close()
	stream := input.NewReader(file, 1)
	defer stream.Close()
	text, err := io.ReadAll(stream)
	if err != nil {
		return record{}, err
	}
	_, lines, _ := strings.Cut(string(text), "\n")
	bases := strings.ToUpper(strings.Join(strings.Fields(lines), ""))
	if len(bases) < 100*draftRecords || strings.Trim(bases, "ACGT") != "" {
		return record{}, fmt.Errorf("%s is not one record of %d or more of A, C, G and T", path, 100*draftRecords)
	}
	return record{"genome", bases}, nil
}

// draftRecords is enough for a bigWig's R tree to have two levels.
const draftRecords = 300

// cut makes a genome look like a draft assembly: half of it in one record, the
// rest in small ones, and a gap in each.
func cut(genome record) (pieces []record) {
	for i, rest := 0, genome.bases; i < draftRecords; i++ {
		size := len(rest) / (draftRecords - i)
		if i == 0 {
			size = len(rest) / 2
		}
		bases := rest[:size/3] + strings.Repeat("N", 1+i%50) + rest[size/3:size]
		pieces, rest = append(pieces, record{fmt.Sprint("contig", i+1), bases}), rest[size:]
	}
	return pieces
}

func (l *lab) prepare(name string, bothStrands bool, records ...record) sample {
	s := sample{records, bothStrands, l.save(name+".fa", fasta(records)), name + ".lri"}
	l.lrindex("build", "-q", "-o", s.index, fmt.Sprint("--both-strands=", bothStrands), s.fasta)
	return s
}

func fasta(records []record) string {
	var text strings.Builder
	for _, r := range records {
		fmt.Fprintf(&text, ">%s\n", r.name)
		for rest := r.bases; rest != ""; rest = rest[min(70, len(rest)):] {
			fmt.Fprintln(&text, rest[:min(70, len(rest))])
		}
	}
	return text.String()
}

// sequences returns the sequences in some FASTA.
func sequences(fasta string) (all []string) {
	for _, entry := range strings.Split(fasta, ">")[1:] {
		_, lines, _ := strings.Cut(entry, "\n")
		all = append(all, strings.ReplaceAll(lines, "\n", ""))
	}
	return all
}

var complements = strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A")

func reverseComplement(bases string) string {
	b := []byte(complements.Replace(bases))
	slices.Reverse(b)
	return string(b)
}
