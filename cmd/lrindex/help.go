package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/pflag"
)

func help(args []string) error {
	if len(args) == 0 || args[0] == "help" || args[0] == "--help" || args[0] == "-h" {
		return printText(overview())
	}
	c, err := findCommand(args[0])
	if err != nil {
		return err
	}
	return printText(c.help())
}

func overview() string {
	var b strings.Builder
	b.WriteString("lrindex finds the longest repeat that covers any part of a genome or other file.\n\n")
	b.WriteString("Usage: lrindex COMMAND [FLAG...] [ARGUMENT...]\n\nCommands:\n")
	for _, c := range commands {
		fmt.Fprintf(&b, "  %-9s%s\n", c.name, c.summary)
	}
	b.WriteString(`
Example:
  lrindex build --both-strands -o genome.lri genome.fa.gz
  lrindex query genome.lri X:1,000-1,020 --copies

An INDEX is a file, or an http:// or https:// URL.
'lrindex help COMMAND' shows a command's flags, 'lrindex --version' the version.
`)
	return b.String()
}

func (c *command) usage() string { return "lrindex " + c.name + " " + c.synopsis }

func (c *command) help() string {
	flags, _ := c.flags()
	return fmt.Sprintf("Usage: %s\n\n%s\n\nFlags:\n%s\nExample:\n  %s\n",
		c.usage(), c.about, describeFlags(flags), strings.Join(c.examples, "\n  "))
}

// describeFlags lists flags in two columns. Each usage text states its own
// default, and breaks its own lines.
func describeFlags(flags *pflag.FlagSet) string {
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
