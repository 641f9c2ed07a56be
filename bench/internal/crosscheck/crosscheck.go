// Package crosscheck compares what the lrindex command writes with what other
// tools compute or read: GenomeTools, MUMmer, pyBigWig, bedtools, samtools,
// bowtie and seqkit.
package crosscheck

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const installLine = "apt-get install genometools mummer python3-pybigwig python3-numpy bedtools samtools bowtie seqkit unikmer"

// A Result is the outcome of one check.
type Result struct {
	Name   string
	Detail string // what was compared, with counts
	Err    error  // nil if all of it agreed
}

// Run makes every check with the command at the path lrindex. genome is a FASTA
// file, compressed or not, of one record of A, C, G and T, and dir a scratch
// folder. A check that disagrees, or lacks its tool, has an Err; the others go on.
func Run(ctx context.Context, lrindex, genome, dir string) ([]Result, error) {
	lrindex, err := filepath.Abs(lrindex)
	if err != nil {
		return nil, err
	}
	l := &lab{ctx: ctx, command: lrindex, dir: dir}
	whole, err := readGenome(genome)
	if err != nil {
		return nil, err
	}
	pieces := cut(whole)
	forward, both := l.prepare("forward", false, whole), l.prepare("both", true, whole)
	draft := l.prepare("draft", true, pieces...)
	if l.err != nil {
		return nil, l.err
	}
	draftName := fmt.Sprintf("cut into %d records with gaps", len(pieces))
	var results []Result
	for _, c := range []struct {
		name  string
		check func(sample) string
		on    sample
	}{
		{"gt uniquesub, forward strand", l.uniquesub, forward},
		{"gt uniquesub, both strands", l.uniquesub, both},
		{"gt uniquesub, " + draftName, l.uniquesub, draft},
		{"repeat-match, forward strand", l.repeatMatch, forward},
		{"repeat-match, both strands", l.repeatMatch, both},
		{"bowtie -v 1 -m 1", l.uniqueKmers(1, 24, 50), both},
		{"bowtie -v 2 -m 1", l.uniqueKmers(2, 36, 100), both},
		{"bowtie -v 3 -m 1", l.uniqueKmers(3, 50, 75), both},
		{"pyBigWig", l.pyBigWig, both},
		{"pyBigWig, " + draftName, l.pyBigWig, draft},
		{"bedtools, " + draftName, l.bedtools, draft},
		{"samtools faidx, " + draftName, l.faidx, draft},
		{"bowtie -a -v, " + draftName, l.bowtie, draft},
		{"seqkit locate, 40 of those records", l.seqkit, draft},
	} {
		results = append(results, l.result(c.name, c.check(c.on)))
	}
	return results, ctx.Err()
}

// result ends a check, and readies the lab for the next.
func (l *lab) result(name, detail string) Result {
	result := Result{name, detail, l.err}
	if l.err != nil {
		result.Detail, l.err = "", nil
	}
	return result
}

// A lab runs programs in a folder. After the first failure it does nothing more,
// so a check reads as a plain list of steps.
type lab struct {
	ctx     context.Context
	command string
	dir     string
	err     error
}

func (l *lab) fail(err error) {
	if l.err == nil {
		l.err = err
	}
}

// run returns a program's standard output.
func (l *lab) run(program string, args ...string) string {
	if l.err != nil {
		return ""
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(l.ctx, program, args...)
	cmd.Dir, cmd.Stderr = l.dir, &stderr
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		l.fail(fmt.Errorf("%s is missing; run: %s", program, installLine))
	} else if err != nil {
		l.fail(fmt.Errorf("%s %s: %w: %s", filepath.Base(program), args[0], err, bytes.TrimSpace(stderr.Bytes())))
	}
	return string(out)
}

func (l *lab) lrindex(args ...string) string { return l.run(l.command, args...) }

// save writes a file in the folder, and returns its name.
func (l *lab) save(name, text string) string {
	l.fail(os.WriteFile(filepath.Join(l.dir, name), []byte(text), 0o666))
	return name
}

// table splits text into rows of at least some columns, without # lines.
func (l *lab) table(text string, columns int) (rows [][]string) {
	for line := range strings.Lines(text) {
		switch row := strings.Fields(line); {
		case line[0] == '#':
		case len(row) < columns:
			l.fail(fmt.Errorf("%q has fewer than %d columns", line, columns))
		default:
			rows = append(rows, row)
		}
	}
	return rows
}

func (l *lab) number(text string) int {
	n, err := strconv.Atoi(text)
	l.fail(err)
	return n
}

// same fails the check unless the two lists are equal and not empty.
func same[T comparable](l *lab, what string, ours, theirs []T) {
	for i := range min(len(ours), len(theirs)) {
		if ours[i] != theirs[i] {
			l.fail(fmt.Errorf("%s: number %d is %v, but the other tool has %v", what, i, ours[i], theirs[i]))
			return
		}
	}
	if len(ours) == 0 || !slices.Equal(ours, theirs) {
		l.fail(fmt.Errorf("%s: there are %d, and the other tool has %d", what, len(ours), len(theirs)))
	}
}
