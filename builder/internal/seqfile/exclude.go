package seqfile

import (
	"path"
	"strings"

	"github.com/lrindex/lrindex/builder/internal/option"
)

// A glob is a shell's pattern for the names of records.
type glob struct {
	text    string
	pattern string // as path.Match takes it
	used    bool   // whether it has excluded a record
}

// newGlob adapts a pattern to path.Match, which negates a class with "[^" alone,
// and which lets no star match a slash. So a slash becomes a zero byte, here and
// in the names, which have none of their own.
func newGlob(text string) glob {
	return glob{text: text, pattern: strings.NewReplacer(`\\`, `\\`, `\[`, `\[`, "[!", "[^", "/", "\x00").Replace(text)}
}

// CheckGlob returns an error if a pattern for Options.Exclude is malformed.
func CheckGlob(text string) error {
	_, err := path.Match(newGlob(text).pattern, "")
	return err
}

// matches also takes the pattern for a plain name, which may have brackets.
func (g *glob) matches(name string) bool {
	matched, _ := path.Match(g.pattern, strings.ReplaceAll(name, "/", "\x00")) // A malformed pattern matches nothing.
	return matched || name == g.text
}

// excludes reports whether a pattern matches a record's name, with or without
// the first prefix bytes of it, which Options.PrefixNames has added.
func (l *loader) excludes(name string, prefix int) (excluded bool) {
	for i := range l.globs {
		if g := &l.globs[i]; g.matches(name) || prefix > 0 && g.matches(name[prefix:]) {
			g.used, excluded = true, true
		}
	}
	return excluded
}

func (l *loader) warnOfUnusedGlobs() {
	for _, g := range l.globs {
		if !g.used {
			l.warnf("the pattern %s of %v matches no record", quote(g.text), option.Exclude)
		}
	}
}
