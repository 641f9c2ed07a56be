package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"
)

// A command is one of lrindex's commands, with its help.
type command struct {
	name     string
	synopsis string // what follows the name in the usage line
	summary  string
	about    string
	examples []string

	// first names the argument that must be given, if there is one, and most is
	// the greatest number of arguments, if there is one.
	first string
	most  int

	// define declares the flags, and returns what to do once they are parsed.
	define func(*pflag.FlagSet) action
}

// An action does a command's work on its arguments.
type action func(args []string) error

func findCommand(name string) (*command, error) {
	var names []string
	for _, c := range commands {
		if c.name == name {
			return c, nil
		}
		names = append(names, c.name)
	}
	if strings.HasPrefix(name, "-") {
		return nil, usagef("the command comes first, before %s\nRun 'lrindex help' for the commands", name)
	}
	return nil, usagef("unknown command %q; the commands are %s", name, list(names, "and"))
}

func (c *command) flags() (*pflag.FlagSet, action) {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	return flags, c.define(flags)
}

func (c *command) run(args []string) error {
	flags, act := c.flags()
	err := c.parse(flags, args)
	if err == nil {
		err = act(flags.Args())
	}
	if errors.Is(err, pflag.ErrHelp) {
		return printText(c.help())
	}
	if _, wrong := errors.AsType[usageError](err); wrong {
		return fmt.Errorf("%w\nUsage: %s\nRun 'lrindex help %s' for the flags and an example", err, c.usage(), c.name)
	}
	return err
}

// parse reads flags, which may come before, between or after the arguments.
func (c *command) parse(flags *pflag.FlagSet, args []string) error {
	if err := checkDashes(flags, args); err != nil {
		return err
	}
	switch err := flags.Parse(args); {
	case errors.Is(err, pflag.ErrHelp):
		return err
	case err != nil:
		return usageError(err.Error() + flagHint(flags, err))
	case c.first != "" && flags.NArg() == 0:
		return usagef("%s needs an %s", c.name, c.first)
	case c.most > 0 && flags.NArg() > c.most:
		return usagef("unexpected argument %q", flags.Arg(c.most))
	}
	return nil
}
