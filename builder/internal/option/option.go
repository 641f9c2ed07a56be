// Package option lets an error or a warning name the fields of builder.Options
// that it is about, so that a program can put its own words, such as flags, in
// their place. An option is an argument of [Errorf], never a part of its format.
package option

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Setting is an option, with its value if one is meant. It is public, as
// builder.Setting, whose comment describes its fields.
type Setting struct {
	Option string
	Values []string
}

// The options that messages name.
var (
	Alphabet         = Setting{Option: "Alphabet"}
	BothStrands      = Setting{Option: "BothStrands"}
	ByRecord         = Setting{Option: "ByRecord"}
	Exclude          = Setting{Option: "Exclude"}
	Force            = Setting{Option: "Force"}
	FullSorter       = Setting{Option: "FullSorter"}
	Lean             = Setting{Option: "Lean"}
	Mask             = Setting{Option: "Mask"}
	MinLength        = Setting{Option: "MinLength"}
	Mismatches       = Setting{Option: "Mismatches"}
	PrefixNames      = Setting{Option: "PrefixNames"}
	Quorum           = Setting{Option: "Quorum"}
	RenameDuplicates = Setting{Option: "RenameDuplicates"}
	SkipUnknown      = Setting{Option: "SkipUnknown"}

	DNA     = With(Alphabet, "dna")
	Protein = With(Alphabet, "protein")
	Bytes   = With(Alphabet, "bytes")
)

// With returns the option with a value, or with several if it is a list.
func With[T int | int64 | string](s Setting, values ...T) Setting {
	for _, v := range values {
		s.Values = append(s.Values, fmt.Sprint(v))
	}
	return s
}

// String returns the setting as Go has it, such as "Options.Mismatches = 2".
func (s Setting) String() string {
	name := "Options." + s.Option
	switch {
	case len(s.Values) == 0:
		return name
	case s.Option == Alphabet.Option:
		return name + " = index." + map[string]string{"dna": "DNA", "protein": "Protein", "bytes": "Bytes"}[s.Values[0]]
	case s.Option == Exclude.Option:
		return name + " = " + strings.TrimPrefix(fmt.Sprintf("%#v", s.Values), "[]string")
	}
	return name + " = " + s.Values[0]
}

// A Message is an error or a warning that keeps its arguments, so that it can be
// written again in other words.
type Message struct {
	err    error // as fmt.Errorf made it
	format string
	args   []any
	advice bool
}

// Errorf is fmt.Errorf for a message whose arguments include Settings or other
// Messages. Whatever wraps a Message must use it too. The arguments must not
// change afterwards.
func Errorf(format string, args ...any) error {
	return &Message{err: fmt.Errorf(format, args...), format: format, args: args}
}

// Advice returns a clause for a longer message, which is left out for a program
// that does not offer the Settings in it.
func Advice(format string, args ...any) error {
	return &Message{err: fmt.Errorf(format, args...), format: format, args: args, advice: true}
}

func (m *Message) Error() string { return m.err.Error() }
func (m *Message) Unwrap() error { return m.err }

// Reword is builder.Reword.
func Reword(err error, word func(Setting) string) string {
	m, ok := err.(*Message)
	if !ok {
		return err.Error()
	}
	args := slices.Clone(m.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case *Message:
			args[i] = errors.New(Reword(arg, word))
		case Setting:
			if words := word(arg); words != "" {
				args[i] = words
			} else if m.advice {
				return ""
			}
		}
	}
	return fmt.Errorf(m.format, args...).Error()
}

// ErrInvalid is builder.ErrOptions.
var ErrInvalid = errors.New("invalid options")

// Invalid returns the error for a call that is wrong whatever the inputs hold.
func Invalid(format string, args ...any) error {
	return Errorf("%w: %w", ErrInvalid, Errorf(format, args...))
}
