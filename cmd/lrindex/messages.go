package main

import (
	"io"
	"os"
	"strings"
)

// prefix starts every line of progress, warning or error.
const prefix = "lrindex: "

// say writes one message for the user to w.
func say(w io.Writer, message string) {
	io.WriteString(w, prefix+withFlags(hideSecrets(message))+"\n")
}

func warn(message string) { say(os.Stderr, "warning: "+message) }

// list joins words as in "a, b and c".
func list(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
