package crosscheck

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// RunComparisons is Run for the command compare. target is as Run's genome, and
// backgrounds are uncompressed FASTA files.
func RunComparisons(ctx context.Context, lrindex, target string, backgrounds []string, dir string) ([]Result, error) {
	lrindex, err := filepath.Abs(lrindex)
	if err != nil {
		return nil, err
	}
	c := comparison{lab: &lab{ctx: ctx, command: lrindex, dir: dir}}
	whole, err := readGenome(target)
	c.fail(err)
	c.bases, c.target = whole.bases, c.save("target.fa", fasta([]record{whole}))
	for i, path := range backgrounds {
		records := c.unbroken(path, i)
		c.backgrounds, c.records = append(c.backgrounds, c.save(fmt.Sprint("background", i, ".fa"), fasta(records))), append(c.records, records...)
	}
	if c.err != nil {
		return nil, c.err
	}
	return []Result{
		c.result("unikmer diff", c.unikmer("diff", "1", 21, 31)),
		c.result("unikmer inter", c.unikmer("inter", "all", 21, 31)),
		c.result("gt matstat", c.matstat()),
		c.result("bowtie -v 1", c.sharedKmers(1, 24)),
		c.result("bowtie -v 2", c.sharedKmers(2, 36, 50)),
		c.result("bowtie -v 3", c.sharedKmers(3, 75)),
	}, ctx.Err()
}

// A comparison is a lab with a target and its backgrounds.
type comparison struct {
	*lab
	target      string // a file
	bases       string // of the target
	backgrounds []string
	records     []record // of all the backgrounds
}

// unbroken returns a record for each run of A, C, G and T in a file, since the
// tools differ on what other letters match.
func (l *lab) unbroken(path string, number int) (records []record) {
	text, err := os.ReadFile(path)
	l.fail(err)
	for _, letters := range sequences(string(text)) {
		for bases := range strings.FieldsFuncSeq(strings.ToUpper(letters), func(c rune) bool { return !strings.ContainsRune("ACGT", c) }) {
			records = append(records, record{fmt.Sprint("r", number, "-", len(records)), bases})
		}
	}
	return records
}

// compare writes the index comparison.lri.
func (c comparison) compare(flags ...string) {
	c.lrindex(slices.Concat([]string{"compare", "-q", "-o", "comparison.lri"}, flags, []string{c.target}, c.backgrounds)...)
}

// kmers returns the positions of the k-mers that the index calls shared, or else of
// those that it calls unique.
func (c comparison) kmers(k int, shared bool) (positions []int) {
	unique := make([]bool, len(c.bases)-k+1)
	for _, row := range c.table(c.lrindex("track", "comparison.lri", "--kind", "unique-kmer", "-k", strconv.Itoa(k)), 4) {
		for p, end := c.number(row[1]), c.number(row[2]); p < end; p++ {
			unique[p] = true
		}
	}
	for p := range unique {
		if unique[p] != shared {
			positions = append(positions, p)
		}
	}
	return positions
}

// unikmer checks that one index gives, for each k, the canonical k-mers that one
// of unikmer's operations leaves: the unique ones for diff, the shared for inter.
func (c comparison) unikmer(operation, quorum string, ks ...int) string {
	c.compare("--quorum", quorum)
	var details []string
	for _, k := range ks {
		argv := []string{operation, "-C", "-o", "result"}
		for _, file := range append([]string{c.target}, c.backgrounds...) {
			counted := fmt.Sprint(file, k, ".unik") // unikmer adds that ending
			if _, err := os.Stat(filepath.Join(c.dir, counted)); err != nil {
				c.run("unikmer", "count", "-K", "-s", "-C", "-k", strconv.Itoa(k), "-o", fmt.Sprint(file, k), file)
			}
			argv = append(argv, counted)
		}
		c.run("unikmer", argv...)
		var ours []string
		reverse := reverseComplement(c.bases)
		for _, p := range c.kmers(k, operation == "inter") {
			ours = append(ours, min(c.bases[p:p+k], reverse[len(reverse)-p-k:][:k]))
		}
		theirs := strings.Fields(c.run("unikmer", "view", "result.unik"))
		slices.Sort(ours)
		slices.Sort(theirs)
		same(c.lab, fmt.Sprintf("%d-mers", k), slices.Compact(ours), theirs)
		details = append(details, fmt.Sprintf("%d %d-mers", len(theirs), k))
	}
	return fmt.Sprintf("one index at quorum %s gives the same %s", quorum, strings.Join(details, " and "))
}

// matstat checks the shared spans against GenomeTools' matching statistics: the
// longest match from each position, in both strands of all the backgrounds.
func (c comparison) matstat() string {
	const minLength = 18
	indexed := slices.Clone(c.records)
	for _, r := range c.records {
		indexed = append(indexed, record{r.name + "-reverse", reverseComplement(r.bases)})
	}
	c.run("gt", "suffixerator", "-db", c.save("gt.fa", fasta(indexed)), "-indexname", "gt", "-dna", "-suf", "-tis", "-ssp")
	var ours, theirs []span
	reached := 0
	for _, row := range c.table(c.run("gt", "matstat", "-esa", "gt", "-query", c.target, "-output", "querypos", "-min", strconv.Itoa(minLength)), 2) {
		if row[0] == "unit" {
			continue
		}
		if start := c.number(row[0]); start+c.number(row[1]) > reached {
			reached = start + c.number(row[1])
			theirs = append(theirs, span{start, reached})
		}
	}
	c.compare("--min-length", strconv.Itoa(minLength))
	for _, row := range c.table(c.lrindex("repeats", "comparison.lri", "--min-length", strconv.Itoa(minLength)), 3) {
		ours = append(ours, span{c.number(row[1]), c.number(row[2])})
	}
	same(c.lab, "shared spans", ours, theirs)
	return fmt.Sprintf("the lengths of %d or more give the same %d shared spans", minLength, len(ours))
}

// sharedKmers checks that one index with mismatches gives, for each k, the k-mers
// that bowtie places in some background.
func (c comparison) sharedKmers(mismatches int, ks ...int) string {
	e := strconv.Itoa(mismatches)
	c.compare("-e", e, "--min-length", strconv.Itoa(slices.Min(ks)))
	if _, err := os.Stat(filepath.Join(c.dir, "backgrounds.1.ebwt")); err != nil {
		c.run("bowtie-build", "-q", strings.Join(c.backgrounds, ","), "backgrounds")
	}
	var details []string
	for _, k := range ks {
		theirs := c.placedKmers(c.bases, k, "-v", e, "-x", "backgrounds")
		same(c.lab, fmt.Sprintf("shared %d-mers", k), c.kmers(k, true), theirs)
		details = append(details, fmt.Sprintf("%d of %d %d-mers", len(theirs), len(c.bases)-k+1, k))
	}
	return "the same " + strings.Join(details, ", and ") + " are shared"
}
