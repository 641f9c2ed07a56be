package cli

import (
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
)

// Help lists the commands.
func (p *Program) Help() string {
	text := p.Summary + "\n\nUsage: lrindex COMMAND [FLAG...] [ARGUMENT...]\n\nCommands:\n"
	for _, c := range p.Commands {
		text += fmt.Sprintf("  %-9s%s\n", c.Name, c.Summary)
	}
	return text + "\n" + p.Notes + "\n'lrindex help COMMAND' shows a command's flags, 'lrindex --version' the version.\n"
}

func (c *Command) usage() string { return "Usage: lrindex " + c.Name + " " + c.Synopsis }

// Help describes the command and its flags.
func (c *Command) Help() string {
	flags, _ := c.Flags()
	return fmt.Sprintf("%s\n\n%s\n\nFlags:\n%s\nExample:\n  %s\n",
		c.usage(), c.About, describeFlags(flags), strings.Join(c.Examples, "\n  "))
}

// describeFlags lists flags in two columns. Each usage text states its own
// default, and breaks its own lines.
func describeFlags(flags *Flags) string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	flags.VisitAll(func(f *pflag.Flag) {
		names := "    --" + f.Name
		if f.Shorthand != "" {
			names = "-" + f.Shorthand + ", --" + f.Name
		}
		value, usage := pflag.UnquoteUsage(f)
		if f.NoOptDefVal == "" {
			names += " " + value
		}
		fmt.Fprintf(w, "  %s\t%s\n", names, strings.ReplaceAll(usage, "\n", "\n\t"))
	})
	w.Flush()
	return b.String()
}

// flagHint says what an unknown flag might be: the start of a known one, or a
// flag of other commands.
func (p *Program) flagHint(flags *Flags, err error) string {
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
		return "; did you mean " + units.List(longer, "or") + "?"
	}
	for _, c := range p.Commands {
		if theirs, _ := c.Flags(); theirs.Lookup(name) != nil {
			owners = append(owners, c.Name)
		}
	}
	if len(owners) > 0 {
		return "; it belongs to " + units.List(owners, "and")
	}
	return ""
}
