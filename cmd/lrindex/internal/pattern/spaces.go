package pattern

import (
	"slices"
	"strings"

	"github.com/lrindex/lrindex/index"
)

// In a list with no other separator, spaces may stand between a name and its
// sequence, between the words of a name, or between the groups of a sequence.
// Such a line is cut into a name, a sequence, and a cell for each further word.
type spacing struct {
	named bool // Most lines start with a name. The others then do too, even if it is CAT.

	// If the words form columns, how many there are, and how many of them
	// stand before the first primer.
	columns, nameWords int
}

func (r *reader) findSpacing(sample []line) (s spacing) {
	isSequence := func(text string) bool { return len(text) >= 3 && r.kindOf(text) >= short }
	var named, bare int
	aligned, tailed := true, true
	for _, l := range sample {
		words := strings.FieldsFunc(r.cutComment(l.text), isBlank)
		if isNote(trim(l.text)) || len(words) == 0 {
			continue
		}
		if slices.ContainsFunc(words[1:], isSequence) && r.startsSequence(words) {
			bare++
		} else if slices.ContainsFunc(words[1:], isSequence) {
			named++
		}
		if at := slices.IndexFunc(words, r.isPrimer); at >= 0 {
			if s.columns == 0 {
				s.columns, s.nameWords = len(words), at
			}
			first, end := r.aroundPrimer(words, at, 0)
			aligned, tailed, s.nameWords = aligned && len(words) == s.columns, tailed && end-first > 1, min(s.nameWords, at)
		}
	}
	if s.named = named > 0 && named >= bare; !aligned || tailed {
		s.columns = 0
	}
	return s
}

func (r *reader) splitWords(text string, line int64, s spacing) []string {
	words := strings.FieldsFunc(text, isBlank)
	if len(words) < 2 {
		return words
	}
	first, end := 0, len(words)
	joined := -1 // a word, counted from first, that could be a name
	if s.named && r.kindOf(words[0]) < faulty && Clean(words[0], r.Alphabet) == words[0] {
		first = 1
	}
	if at := slices.IndexFunc(words, r.isPrimer); len(words) == s.columns && (at < 0 || at >= s.nameWords) {
		first, end = s.nameWords, s.nameWords+1
	} else if at >= 0 {
		first, end = r.aroundPrimer(words, at, first)
		joined = slices.IndexFunc(words[first:end], func(w string) bool { return len(w) < shortestSite && r.kindOf(w) == short })
	} else {
		for first < end-1 && !r.startsSequence(words[first:]) {
			first++
		}
		if first+1 < end && r.kindOf(words[first]) >= faulty && isDigit(words[first+1][0]) && Clean(words[first+1], r.Alphabet) != "" {
			end = first + 1 // Figures follow.
		}
		if first == 0 && end == 2 && len(words[0]) < min(len(words[1]), shortestSite) && r.kindOf(words[0]) == short {
			joined = 0
		}
	}
	if joined >= 0 {
		r.file.WarnOnce(line, "%q was read as a part of the sequence; if it is a name, use tabs or commas between the columns", words[first+joined])
	}
	cells := append([]string{strings.Join(words[:first], " "), strings.Join(words[first:end], " ")}, words[end:]...)
	if first == 0 {
		return cells[1:]
	}
	return cells
}

// isPrimer reports whether a word is a whole oligo, and not one of its groups.
func (r *reader) isPrimer(text string) bool {
	return r.Alphabet == index.DNA && len(text) >= shortestPrimer && r.kindOf(text) >= faulty && !strings.Contains(text, "_")
}

// aroundPrimer returns the words, from least on, that belong to the primer at some
// place: its 5' and 3' and, if it is the line's only one, a tail or a PAM.
func (r *reader) aroundPrimer(words []string, at, least int) (first, end int) {
	alone := !slices.ContainsFunc(words[at+1:], r.isPrimer)
	belongs := func(w string, isAfter bool) bool {
		c := countLetters(Clean(w, r.Alphabet))
		switch {
		case c.all == 0 || !alone || isMissing(w):
			return c.all == 0
		case isAfter:
			return c.codes == c.all && c.share(65) && (c.all >= 3 || (c.lower == 0) == (countLetters(words[at]).lower == 0))
		}
		return c.all >= 3 && c.share(100) || r.kindOf(w) == oligo
	}
	for first = at; first > least && belongs(words[first-1], false); {
		first--
	}
	for end = at + 1; end < len(words) && belongs(words[end], true); {
		end++
	}
	return first, end
}

// startsSequence reports whether the first of two or more words is a part of the
// sequence, and not of a name. A group with one wrong letter is still a group, so
// that the letter is refused and the group not dropped.
func (r *reader) startsSequence(words []string) bool {
	one, next := Clean(words[0], r.Alphabet), Clean(words[1], r.Alphabet)
	isGroup := len(one) == len(next) && len(one) >= 3
	if r.Alphabet == index.Protein {
		return isGroup && len(words) > 2 && r.kindOf(words[0]+words[1]) >= short
	}
	c := countLetters(one)
	switch {
	case one != words[0]: // It has the mark 5'.
		return true
	case isGroup:
		return c.codes == c.all || c.bases >= c.all-1
	case c.all < 3: // "primer A", or the odd bases before triplets
		return c.bases == c.all && len(next) == 3
	}
	return c.bases == c.all || c.all >= shortestPlain && (c.codes == c.all || c.bases >= c.all-1) || r.kindOf(one) >= faulty
}
