// Lrindex builds and queries an index of the longest repeats in genomes,
// proteins or any other bytes.
//
// Run "lrindex help" for the commands. README.md in this folder is the manual.
package main

import (
	"errors"
	"fmt"
	"os"
)

// The exit statuses besides 0.
const (
	exitFailure   = 1
	exitWrongCall = 2
)

// commands is in the order of the help.
var commands = []*command{
	&buildCommand, &queryCommand, &uniqueCommand, &scanCommand, &repeatsCommand,
	&locateCommand, &trackCommand, &plotCommand, &infoCommand, &verifyCommand, &mergeCommand,
}

func main() {
	ignoreClosedPipes()
	os.Exit(exitStatus(dispatch(os.Args[1:])))
}

func dispatch(args []string) error {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, overview()+"\n")
		return usagef("no command given")
	}
	switch name := args[0]; name {
	case "help", "--help", "-h":
		return help(args[1:])
	case "version", "--version":
		return printText(version())
	default:
		c, err := findCommand(name)
		if err != nil {
			return err
		}
		return c.run(args[1:])
	}
}

// exitStatus reports err, if it needs reporting, and returns its status.
func exitStatus(err error) int {
	if err == nil || isClosedPipe(err) {
		return 0
	}
	say(os.Stderr, err.Error())
	if _, wrong := errors.AsType[usageError](err); wrong {
		return exitWrongCall
	}
	return exitFailure
}

// A usageError is a wrong call, as opposed to a call that failed.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }
