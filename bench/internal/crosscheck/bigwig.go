package crosscheck

import (
	_ "embed"
	"fmt"
	"os/exec"
	"strings"
)

//go:embed bigwig.py
var bigWigScript string

// pyBigWig has pyBigWig read each kind of track, and compare it with the
// bedGraph. With --zeros, its means must be the true ones.
func (l *lab) pyBigWig(s sample) string {
	var sizes strings.Builder
	for _, r := range s.records {
		fmt.Fprintln(&sizes, r.name, len(r.bases))
	}
	python, script, sizesFile := l.python(), l.save("bigwig.py", bigWigScript), l.save("sizes.txt", sizes.String())
	var steps, summaries, means int
	for _, kind := range []string{"longest", "min-unique", "mappability -k 100", "mappable -k 24", "unique-kmer -k 50"} {
		for _, output := range []string{"-o track.bedGraph", "-o track.bw", "-o zeros.bw --zeros", "-o windows.bw --window 1000"} {
			l.lrindex(append([]string{"track", s.index}, strings.Fields(output+" --kind "+kind)...)...)
		}
		for _, counts := range l.table(l.run(python, script, "track.bw", "track.bedGraph", sizesFile, "zeros.bw", "windows.bw"), 3) {
			steps, summaries, means = steps+l.number(counts[0]), summaries+l.number(counts[1]), means+l.number(counts[2])
		}
	}
	return fmt.Sprintf("in five kinds of track, %d steps equal the bedGraph's, %d zoomed summaries those of the values, and %d means with zeros or over windows the true ones",
		steps, summaries, means)
}

// python returns an interpreter that has pyBigWig. Debian's package serves the
// system's, which need not be the first on the path.
func (l *lab) python() string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(l.ctx, python, "-c", "import numpy, pyBigWig").Run() == nil {
			return python
		}
	}
	l.fail(fmt.Errorf("pyBigWig is missing; run: %s", installLine))
	return ""
}
