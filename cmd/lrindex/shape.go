package main

import "os"

// inputs returns the paths of the sequence files of a call that writes output.
func (f *inputFlags) inputs(args []string, output string) ([]string, error) {
	if len(args) == 0 && isTerminal(os.Stdin) {
		return nil, usagef("build needs an INPUT, or a sequence piped in")
	} else if len(args) == 0 {
		return []string{"-"}, nil
	}
	return args, nil
}
