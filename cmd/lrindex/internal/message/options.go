package message

import (
	"regexp"
	"strings"
	"sync"
)

// The libraries know no flags, so their errors and warnings name their Options,
// in these forms:
//
//	Options.RenameDuplicates              --rename-duplicates
//	builder.Options.Lean                  --lean
//	Options.Alphabet = index.DNA          --alphabet dna
//	Options.Mismatches = 2                --mismatches 2
//	Options.Exclude = {"*_alt", "*_fix"}  --exclude '*_alt' --exclude '*_fix'
//
// optionMention matches one with the space before it, and captures the field and
// the value. It also matches quoted text, which is the user's, so as to pass
// over it.
var optionMention = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"(?:[^"\\]|\\.)*"|` +
		` (?:[a-z]+\.)?[A-Za-z]*Options\.([A-Z][A-Za-z]*)\b(?: = (\{[^}]*\}|\d+|(?:[a-z]+\.)?[A-Z]\w*))?`)
})

// WithFlags returns a message with the flag in place of each Option that it names.
func WithFlags(message string) string {
	if !strings.Contains(message, "Options.") {
		return message
	}
	return optionMention().ReplaceAllStringFunc(message, func(mention string) string {
		parts := optionMention().FindStringSubmatch(mention)
		field, value := parts[1], parts[2]
		if field == "" {
			return mention
		}
		flag := " --" + flagFor(field)
		switch {
		case value == "":
			return flag
		case value[0] == '{':
			return flag + " " + strings.NewReplacer("{", "", "}", "", `", "`, "'"+flag+" '", `"`, "'").Replace(value)
		}
		return flag + " " + strings.ToLower(value[strings.IndexByte(value, '.')+1:])
	})
}

// flagFor returns the name of the flag that sets a field, as "min-length" for
// MinLength.
func flagFor(field string) string {
	if field == "Strands" {
		return "strand"
	}
	var name []byte
	for i, c := range []byte(field) {
		if i > 0 && c <= 'Z' {
			name = append(name, '-')
		}
		name = append(name, c)
	}
	return strings.ToLower(string(name))
}
