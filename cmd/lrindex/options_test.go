package main

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
)

func TestWithFlags(t *testing.T) {
	for text, want := range map[string]string{
		"keep both with Options.RenameDuplicates; or not":            "keep both with --rename-duplicates; or not",
		"build it again without builder.Options.Lean":                "build it again without --lean",
		"use Options.Alphabet = index.DNA, or Options.MinLength = 9": "use --alphabet dna, or --min-length 9",
		"it needs LocateOptions.Circular.":                           "it needs --circular.",
		`use Options.Exclude = {"*_alt", "HLA-*"} then`:              `use --exclude '*_alt' --exclude 'HLA-*' then`,
		`record "my \" Options.Lean": use Options.Force`:             `record "my \" Options.Lean": use --force`,
		"data/Options.Lean: no such file":                            "data/Options.Lean: no such file",
	} {
		if got := message.WithFlags(text); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

// libraryStrings passes use the string literals in the libraries, less their tests.
func libraryStrings(t *testing.T, use func(file, text string)) {
	for _, library := range []string{"builder", "index", "reader", "storage"} {
		err := filepath.WalkDir(filepath.Join("..", "..", library), func(file string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
				return err
			}
			source, err := os.ReadFile(file)
			var s scanner.Scanner
			s.Init(token.NewFileSet().AddFile(file, -1, len(source)), source, nil, 0)
			for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
				if text, err := strconv.Unquote(literal); kind == token.STRING && err == nil {
					use(file, text)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestLibrariesNameOptionsThatHaveFlags(t *testing.T) {
	known := map[string]bool{}
	for _, c := range program.Commands {
		flags, _ := c.Flags()
		flags.VisitAll(func(f *pflag.Flag) { known["--"+f.Name] = true })
	}
	flagWords, mentions := regexp.MustCompile(`--[a-z][-a-z]*`), 0
	libraryStrings(t, func(file, text string) {
		own := flagWords.FindAllString(text, -1) // They may be another program's.
		for _, flag := range own {
			if known[flag] {
				t.Errorf("%s names the flag %s, and not its Option: %q", file, flag, text)
			}
		}
		for _, flag := range flagWords.FindAllString(message.WithFlags(" "+text), -1) {
			if !slices.Contains(own, flag) {
				if mentions++; !known[flag] {
					t.Errorf("%s would name %s, which no command has: %q", file, flag, text)
				}
			}
		}
	})
	if mentions == 0 {
		t.Error("no library names an Option")
	}
}
