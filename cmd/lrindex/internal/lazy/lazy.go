// Package lazy puts off work that most commands never need, so that they start sooner.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp compiles a regular expression on first use.
func Regexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
