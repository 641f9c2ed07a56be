package job

import (
	"errors"
	"strings"
	"unicode"

	"github.com/lrindex/lrindex/builder"
)

// AsFlags returns the flags that make a setting of the builder, such as
// "--min-length 9" for MinLength. A flag is named after its option.
func AsFlags(s builder.Setting) string {
	flag := "-"
	for _, c := range s.Option {
		if unicode.IsUpper(c) {
			flag += "-"
		}
		flag += string(unicode.ToLower(c))
	}
	if len(s.Values) == 0 {
		return flag
	}
	var words []string
	for _, value := range s.Values {
		if s.Option == "Exclude" { // A shell would expand the pattern.
			value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
		}
		words = append(words, flag, value)
	}
	return strings.Join(words, " ")
}

// explain words an error or a warning of the builder, which knows no flags, for
// the command's user. It also reports whether it left out advice on the alphabet.
func (j *Job) explain(err error) (text string, ofAlphabet bool) {
	text = builder.Reword(err, func(s builder.Setting) string {
		if s.Option == "Alphabet" && j.FixedAlphabet {
			ofAlphabet = true
			return ""
		}
		return AsFlags(s)
	})
	switch _, refused := errors.AsType[*builder.MemoryError](err); {
	case refused && j.Options.Memory == 0:
		text += ", which is what the machine, its cgroup, ulimit and Slurm leave free; --memory sets another bound"
	case errors.Is(err, builder.ErrExists):
		text += "; --force overwrites it"
	case errors.Is(err, builder.ErrPathList):
		text += "; to index the files that it names, give it to --input-list"
	}
	return text, ofAlphabet
}

// A reworded error has the command's words, and still wraps its cause.
type reworded struct {
	text  string
	cause error
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.cause }
