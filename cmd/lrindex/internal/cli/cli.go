// Package cli turns a command line into a call of one command: it finds the
// command, parses its flags, prints help, and gives the exit status.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/output"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/reader/remote"
)

// A Program is a set of commands.
type Program struct {
	Commands       []*Command // in the order of the help
	Summary, Notes string     // what the help says above and below them
	Version        func() string
}

// A Command is one of a program's commands, with its help.
type Command struct {
	Name     string
	Synopsis string // what follows the name in the usage line
	Summary  string
	About    string
	Examples []string

	Needs  string // the argument that must be given, if any, as "an INDEX"
	Most   int    // the greatest number of arguments, if there is one
	Writes string // what -o names, if it must be given, as "the index"

	// Define declares the flags, and returns what to do once they are parsed.
	Define func(*Flags) Action
}

// Flags are the flags of one command.
type Flags = pflag.FlagSet

// An Action does a command's work on its arguments.
type Action func(args []string) error

// Main runs the process's command line, and exits if that fails.
func (p *Program) Main() {
	// A write to a closed pipe is then an error and not a fatal signal, so that a
	// build outlives whatever was reading its messages.
	signal.Ignore(syscall.SIGPIPE)
	if err := p.Run(os.Args[1:]); err != nil && !isClosedPipe(err) {
		message.Say(err.Error())
		os.Exit(message.ExitStatus(err))
	}
}

// isClosedPipe reports whether err says that nobody reads the output any more.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = 109, 232
	errno, _ := errors.AsType[syscall.Errno](err)
	return errno == syscall.EPIPE || runtime.GOOS == "windows" && (errno == windowsBrokenPipe || errno == windowsNoData)
}

// Run runs the command that args name.
func (p *Program) Run(args []string) error {
	if len(args) == 0 {
		fmt.Fprintln(os.Stderr, p.Help())
		return message.Usagef("no command given")
	}
	switch name := args[0]; {
	case name == "version" || name == "--version":
		return output.Print(p.Version() + "\n")
	case isHelp(name) && (len(args) == 1 || isHelp(args[1])):
		return output.Print(p.Help())
	case isHelp(name):
		args = []string{args[1], "--help"}
	}
	c, err := p.find(args[0])
	if err != nil {
		return err
	}
	flags, act := c.Flags()
	if err = p.Parse(c, flags, args[1:]); err == nil {
		err = act(flags.Args())
	}
	switch {
	case errors.Is(err, pflag.ErrHelp):
		return output.Print(c.Help())
	case message.ExitStatus(err) == message.ExitUsage:
		return fmt.Errorf("%w\n%s\nRun 'lrindex help %s' for the flags and an example", err, c.usage(), c.Name)
	case errors.As(err, new(syscall.Errno)) && !isClosedPipe(err):
		if url, ok := c.misplacedURL(args[1:], flags); ok {
			return message.NotAFile(url)
		}
	}
	return err
}

// misplacedURL returns the first URL in a call, other than its INDEX. If the system
// has refused the call a file, that is the reason to give.
func (c *Command) misplacedURL(args []string, flags *Flags) (url string, ok bool) {
	if i := slices.Index(args, flags.Arg(0)); i >= 0 && strings.HasPrefix(c.Synopsis, "INDEX") {
		args = slices.Concat(args[:i], args[i+1:])
	}
	for _, arg := range args {
		if strings.HasPrefix(arg, "--") {
			_, arg, _ = strings.Cut(arg, "=")
		} else if strings.HasPrefix(arg, "-") && len(arg) > len("-R") {
			arg = strings.TrimPrefix(arg[len("-R"):], "=")
		}
		if remote.IsURL(arg) {
			return arg, true
		}
	}
	return "", false
}

func isHelp(arg string) bool { return arg == "help" || arg == "--help" || arg == "-h" }

func (p *Program) find(name string) (*Command, error) {
	var names []string
	for _, c := range p.Commands {
		if c.Name == name {
			return c, nil
		}
		names = append(names, c.Name)
	}
	if strings.HasPrefix(name, "-") {
		return nil, message.Usagef("the command comes first, before %s\nRun 'lrindex help' for the commands", name)
	}
	return nil, message.Usagef("unknown command %q; the commands are %s", name, units.List(names, "and"))
}

// Flags returns a new set of the command's flags, and the action that they steer.
func (c *Command) Flags() (*Flags, Action) {
	flags := pflag.NewFlagSet(c.Name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	return flags, c.Define(flags)
}

// Parse reads a command's flags, which may come before, between or after the
// arguments, and checks that the call has what it needs.
func (p *Program) Parse(c *Command, flags *Flags, args []string) error {
	if err := checkDashes(flags, args); err != nil {
		return err
	}
	switch err := flags.Parse(args); {
	case errors.Is(err, pflag.ErrHelp):
		return err
	case err != nil:
		return message.Usagef("%v%s", err, p.flagHint(flags, err))
	case c.Most > 0 && flags.NArg() > c.Most:
		return message.Usagef("unexpected argument %q", flags.Arg(c.Most))
	case c.Writes != "" && !flags.Changed("output"):
		return message.Usagef("%s needs -o, the name of %s to write", c.Name, c.Writes)
	case c.Needs != "" && flags.NArg() == 0:
		return message.Usagef("%s needs %s", c.Name, c.Needs)
	}
	return nil
}

// checkDashes refuses a long flag with one dash: pflag would read -output as
// -o utput.
func checkDashes(flags *Flags, args []string) error {
	for _, arg := range args {
		if arg == "--" {
			break
		}
		flag, _, _ := strings.Cut(arg, "=")
		if name, dashed := strings.CutPrefix(flag, "-"); dashed && flags.Lookup(name) != nil {
			return message.Usagef("%s needs two dashes: -%s", flag, flag)
		}
	}
	return nil
}
