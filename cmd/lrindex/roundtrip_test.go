//go:build linux

package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/region"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/source"
	"github.com/lrindex/lrindex/index"
)

// oddNames look like comments, settings, headers, numbers, quoted text, region
// strings or each other's escapes. Records get them from their files, and only
// Linux lets a file have them all.
var oddNames = []string{
	`a\b`, `a\\b`, "a\tb", `a\tb`, "a\nb", "caf\xe9", "a\x01", "#x", "#name", "##gff-version", "track", "track name=x", "browser",
	"fixedStep", "@SQ", ">x", `"x"`, `{"x`, " x", "x ", "x", "x 1 2", "x,1,2", "x;1", "x:", "x:5", "1", "40", "585", "chrom", "ACGT", "+", "sep=;",
}

// An ownTable is a call that writes a table, and how that table counts.
type ownTable struct {
	call   string // REGIONS stands for some regions, and REGION for one
	origin int64  // the number of the first position, or -1 if it must be refused
}

var ownTables = []ownTable{
	{"query REGIONS", 1},
	{"query REGIONS --all --label --sequence --copies", 1},
	{"query REGIONS --format bed", 0},
	{"query REGIONS --format bed --label --copies", 0},
	{"query REGIONS --format jsonl", -1},
	{"unique REGIONS --sequence", 1},
	{"unique REGIONS --format bed", 0},
	{"repeats --min-length 8 --sequence --copies", 0},
	{"repeats --min-length 8 --format tsv", 1},
	{"locate REGION", 0},
	{"locate -p GATTACAGGC -e 1 --sequence", 0},
	{"locate REGION -p ACGT --count", -1},
	{"track --kind longest", 0},
	{"track --kind mappability -k 20 --window 16", 0},
	{"track --kind longest --window 16 -o out.wig", -1},
	{"info --records", -1},
}

// The same sequences under plain names give tables that this test can read by
// itself. Under odd names, -R must find those regions in them, or refuse.
func TestEveryTableReadsBackAsItsRegions(t *testing.T) {
	skipUnderEmulator(t)
	t.Chdir(t.TempDir())
	plain := []string{"r0", "r1", "r2"}
	indexNamed(t, plain)
	var want [][]region.Region
	for _, table := range ownTables {
		want = append(want, plainRegions(t, table.write(t, plain), table.origin))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i, first := range oddNames {
		if testing.Short() && i%8 != 0 {
			continue
		}
		// Neighbours in the list are those most easily taken for each other.
		names := []string{first, oddNames[(i+1)%len(oddNames)], oddNames[(i+2+random.IntN(len(oddNames)-2))%len(oddNames)]}
		indexNamed(t, names)
		for k, table := range ownTables {
			got, err := readBack(table.write(t, names))
			ambiguous := err != nil && table.origin == 0 && strings.Contains(err.Error(), "escapes")
			switch {
			case table.origin < 0 && (err == nil || len(got) > 0):
				t.Errorf("%s of %q is read as %v", table.call, names, got)
			case table.origin >= 0 && !ambiguous && (err != nil || fmt.Sprint(got) != fmt.Sprint(want[k])):
				t.Errorf("%s of %q: got %v, %v; want %v", table.call, names, got, err, want[k])
			}
		}
	}
}

// indexNamed writes g.lri: three records that share 40 bases, and an empty one.
func indexNamed(t *testing.T, names []string) {
	const shared = "GATTACAGGCTTAACCGTAGCATCGGATATCCGAGTTGCA"
	dir := t.TempDir()
	var paths []string
	for i, text := range []string{shared + "TTGACC", "CC" + shared, "AGTC" + shared + "A", ">r3\n>r4\nAC\n"} {
		paths = append(paths, filepath.Join(dir, append(names[:3:3], "more.fa")[i]))
		if err := os.WriteFile(paths[i], []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := builder.Build(t.Context(), "g.lri", paths, builder.Options{Alphabet: index.DNA, BothStrands: true}); err != nil {
		t.Fatal(err)
	}
}

// write makes the table from g.lri, and returns its path.
func (table ownTable) write(t *testing.T, names []string) string {
	words, path := strings.Fields(table.call), "out"
	args := []string{words[0], "g.lri"}
	for _, word := range words[1:] {
		switch word {
		case "REGIONS":
			args = append(args, "{"+names[0]+"}:7", "{"+names[1]+"}:1-9", "{"+names[2]+"}", "r3")
		case "REGION":
			args = append(args, "{"+names[0]+"}:5-30")
		default:
			args = append(args, word)
		}
	}
	var err error
	switch {
	case words[0] == "info": // It has no -o.
		var out []byte
		if out, err = exec.Command("lrindex", args...).Output(); err == nil {
			err = os.WriteFile(path, out, 0o666)
		}
	case slices.Contains(words, "-o"):
		path, err = words[len(words)-1], program.Run(args)
	default:
		err = program.Run(append(args, "-o", path))
	}
	if err != nil && path != "out.wig" { // WIG cannot hold every name, and then the last one stays.
		t.Fatalf("%q: %v", args, err)
	}
	return path
}

func plainRegions(t *testing.T, path string, origin int64) (regions []region.Region) {
	text, err := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		var r region.Region
		if _, err := fmt.Sscanf(line, "r%d\t%d\t%d", &r.Record, &r.Start, &r.End); err == nil {
			r.Start -= origin
			regions = append(regions, r)
		}
	}
	if err != nil || origin >= 0 && len(regions) < 3 {
		t.Fatalf("%q, %v", text, err)
	}
	return regions
}

func readBack(path string) (regions []region.Region, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	err = source.WithIndex("g.lri", func(ix source.Index) error {
		r, err := region.NewReader(file, path, ix.Catalog(), region.Options{SkipLabels: true})
		for batch := make([]region.Region, 1); err == nil; {
			if _, err = r.Read(batch); err == nil {
				batch[0].Label = nil
				regions = append(regions, batch[0])
			}
		}
		return err
	})
	if err == io.EOF {
		err = nil
	}
	return regions, err
}
