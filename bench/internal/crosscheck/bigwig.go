package crosscheck

import (
	_ "embed"
	"fmt"
	"os/exec"
	"strings"
)

//go:embed bigwig.py
var bigWigScript string

// pyBigWig has pyBigWig read each kind of track, and compare it with the bedGraph.
func (l *lab) pyBigWig(s sample) string {
	var sizes strings.Builder
	for _, r := range s.records {
		fmt.Fprintln(&sizes, r.name, len(r.bases))
	}
	python, script, sizesFile := l.python(), l.save("bigwig.py", bigWigScript), l.save("sizes.txt", sizes.String())
	var steps, summaries int
	for _, kind := range [][]string{{"longest"}, {"min-unique"}, {"mappability", "-k", "100"}, {"mappable", "-k", "24"}} {
		for _, file := range []string{"track.bedGraph", "track.bw"} {
			l.lrindex(append([]string{"track", s.index, "-o", file, "--kind"}, kind...)...)
		}
		for _, counts := range l.table(l.run(python, script, "track.bw", "track.bedGraph", sizesFile), 2) {
			steps, summaries = steps+l.number(counts[0]), summaries+l.number(counts[1])
		}
	}
	return fmt.Sprintf("in four kinds of track, %d steps equal the bedGraph's, and %d zoomed summaries those of the values", steps, summaries)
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
