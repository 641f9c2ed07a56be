package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/bench/internal/report"
)

func TestEverySuiteHasItsPlaceOnItsPage(t *testing.T) {
	for _, s := range suites {
		if s.page() == "" {
			continue
		}
		page, err := os.ReadFile(s.page())
		if err == nil {
			_, err = report.Splice(string(page), s.name, "")
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func TestWrongCalls(t *testing.T) {
	for args, want := range map[string]string{
		"build nonsense":      `unknown suite "nonsense"`,
		"--write":             "needs the suites",
		"--scale 2 build":     "--scale must be",
		"--peer= build":       "needs a command",
		"--runs 0":            "at least 1",
		"generate human":      "a kind and a size",
		"generate mouse 1M":   `unknown kind "mouse"`,
		"generate human many": `"many" is not a size`,
		"generate human 0":    `"0" is not a size`,
	} {
		if err := run(strings.Fields(args)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}

func TestParseCount(t *testing.T) {
	for text, want := range map[string]int64{"7": 7, "2k": 2000, "80M": 80_000_000, "3.1G": 3_100_000_000} {
		if got, err := parseCount(text); got != want || err != nil {
			t.Errorf("%s: got %d, error %v; want %d", text, got, err, want)
		}
	}
}

func TestSameBytes(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{"a": "one", "b": "one", "c": "two"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for name, same := range map[string]bool{"b": true, "c": false, "missing": false} {
		if err := sameBytes(filepath.Join(dir, "a"), filepath.Join(dir, name), ""); (err == nil) != same {
			t.Errorf("a against %s: got %v", name, err)
		}
	}
}
