package main

import (
	"cmp"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func readManual(t *testing.T) string { return readPage(t, "README.md") }

func readPage(t *testing.T, name string) string {
	page, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestManualLinksLeadToHeadings(t *testing.T) {
	heading, punctuation := regexp.MustCompile(`(?m)^#+ (.*)`), regexp.MustCompile(`[^-\w ]`)
	pages, anchors := []string{"README.md", "inputs.md"}, map[string]bool{}
	for _, name := range pages {
		for _, h := range heading.FindAllStringSubmatch(readPage(t, name), -1) {
			anchors[name+"#"+strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-")] = true
		}
	}
	for _, name := range pages {
		for _, link := range regexp.MustCompile(`\]\((\w+\.md)?(#[^)]*)\)`).FindAllStringSubmatch(readPage(t, name), -1) {
			if !anchors[cmp.Or(link[1], name)+link[2]] {
				t.Errorf("%s links to %s%s, which is no heading", name, link[1], link[2])
			}
		}
	}
}

func TestManualTranscript(t *testing.T) {
	skipUnderEmulator(t)
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	_, transcript, _ := strings.Cut(readManual(t), "```console\n")
	transcript, _, _ = strings.Cut(transcript, "```")
	var typed, want string
	for line := range strings.Lines(transcript) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			typed += command
		} else {
			want += line
		}
	}
	shell := exec.Command("sh", "-ec", typed)
	shell.Dir = t.TempDir()
	if got, err := shell.CombinedOutput(); err != nil || string(got) != want || want == "" {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestManualNamesEveryFlag(t *testing.T) {
	manual := readManual(t) + readPage(t, "inputs.md")
	for _, c := range program.Commands {
		flags, _ := c.Flags()
		flags.VisitAll(func(f *pflag.Flag) {
			if !regexp.MustCompile("`--" + f.Name + "[ `]").MatchString(manual) {
				t.Errorf("the manual lacks --%s of %s", f.Name, c.Name)
			}
		})
	}
}

func TestHelpFitsATerminalAndItsExamplesParse(t *testing.T) {
	for _, c := range program.Commands {
		for line := range strings.SplitSeq(program.Help()+c.Help(), "\n") {
			if len(line) > 80 {
				t.Errorf("too wide: %s", line)
			}
		}
		for _, example := range c.Examples {
			call := regexp.MustCompile("lrindex " + c.Name + " ([^|>]*)").FindStringSubmatch(example)
			flags, _ := c.Flags()
			if call == nil || program.Parse(c, flags, strings.Fields(call[1])) != nil {
				t.Errorf("not a call of %s: %s", c.Name, example)
			}
		}
	}
}
