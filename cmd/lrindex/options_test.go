package main

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/job"
)

func TestSettingsAsFlags(t *testing.T) {
	for want, s := range map[string]builder.Setting{
		"--rename-duplicates":                  {Option: "RenameDuplicates"},
		"--min-length 9":                       {Option: "MinLength", Values: []string{"9"}},
		`--exclude '*_alt' --exclude '5'\''*'`: {Option: "Exclude", Values: []string{"*_alt", "5'*"}},
	} {
		if got := job.AsFlags(s); got != want {
			t.Errorf("got %s, want %s", got, want)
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
	flagWords := regexp.MustCompile(`--[a-z][-a-z]*`)
	libraryStrings(t, func(file, text string) {
		for _, flag := range flagWords.FindAllString(text, -1) {
			if known[flag] { // Any other is another program's.
				t.Errorf("%s names the flag %s, and not its Option: %q", file, flag, text)
			}
		}
	})

	list := readPage(t, "../../builder/internal/option/option.go")
	options := regexp.MustCompile(`Setting\{Option: "(\w+)"`).FindAllStringSubmatch(list, -1)
	for _, option := range options {
		if flag := job.AsFlags(builder.Setting{Option: option[1]}); !known[flag] {
			t.Errorf("a message would name %s, which no command has", flag)
		}
	}
	if len(options) == 0 {
		t.Error("the builder names no option")
	}
}
