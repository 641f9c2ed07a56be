package main

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"
)

// flagHint says what an unknown flag might be: the start of a known one, or a
// flag of other commands.
func flagHint(flags *pflag.FlagSet, err error) string {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return ""
	}
	name := unknown.GetSpecifiedName()
	var longer, owners []string
	flags.VisitAll(func(f *pflag.Flag) {
		if strings.HasPrefix(f.Name, name) {
			longer = append(longer, "--"+f.Name)
		}
	})
	if len(longer) > 0 {
		return "; did you mean " + list(longer, "or") + "?"
	}
	for _, c := range commands {
		if theirs, _ := c.flags(); theirs.Lookup(name) != nil {
			owners = append(owners, c.name)
		}
	}
	if len(owners) > 0 {
		return "; it belongs to " + list(owners, "and")
	}
	return ""
}

// checkDashes refuses a long flag with one dash: pflag would read -output as
// -o utput.
func checkDashes(flags *pflag.FlagSet, args []string) error {
	for _, arg := range args {
		if arg == "--" {
			break
		}
		flag, _, _ := strings.Cut(arg, "=")
		if name, dashed := strings.CutPrefix(flag, "-"); dashed && flags.Lookup(name) != nil {
			return usagef("%s needs two dashes: -%s", flag, flag)
		}
	}
	return nil
}
