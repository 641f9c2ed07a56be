package main

import "testing"

func TestWithFlags(t *testing.T) {
	for message, want := range map[string]string{
		"keep both with Options.RenameDuplicates; or not":            "keep both with --rename-duplicates; or not",
		"build it again without builder.Options.Lean":                "build it again without --lean",
		"use Options.Alphabet = index.DNA, or Options.MinLength = 9": "use --alphabet dna, or --min-length 9",
		"it needs LocateOptions.Circular.":                           "it needs --circular.",
		`use Options.Exclude = {"*_alt", "HLA-*"} then`:              `use --exclude '*_alt' --exclude 'HLA-*' then`,
		`record "my \" Options.Lean": use Options.Force`:             `record "my \" Options.Lean": use --force`,
		"data/Options.Lean: no such file":                            "data/Options.Lean: no such file",
	} {
		if got := withFlags(message); got != want {
			t.Errorf("%s\n got %s\nwant %s", message, got, want)
		}
	}
}
