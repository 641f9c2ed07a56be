package assay

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/lazy"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
	"github.com/lrindex/lrindex/reader"
)

// A reading takes one word of a name for its role. In 16S_27F the word is F, the
// number beside it is 27, and the stem that is left is 16S.
type reading struct {
	role               reader.Role
	word, stem, number string
	before             string // the name up to the word
	rest               string // the name without the word
	glued              bool   // Nothing sets the word apart, as in GAPDHF, so it may be chance, as in VEGF.
}

// roleOfWord knows the names of the roles, their usual abbreviations and the words
// of ARTIC and Primer3.
func roleOfWord(word string) reader.Role {
	switch strings.ToLower(word) {
	case "f", "fp", "fw", "fwd", "for", "forw", "forward", "l", "left", "sense":
		return reader.ForwardPrimer
	case "r", "rp", "rv", "rev", "reverse", "right", "antisense":
		return reader.ReversePrimer
	case "p", "pr", "prb", "probe":
		return reader.Probe
	}
	return reader.Primer
}

var (
	// A change of case ends a word: words finds the last of GapdhFwd and GAPDHfwd,
	// and capitalized that of GAPDHFwd.
	words       = lazy.Regexp(`\p{Lu}\p{Ll}+|\p{Lu}+|\p{Ll}+`)
	capitalized = lazy.Regexp(`\p{Lu}\p{Ll}+`)

	antisense  = lazy.Regexp(`(?i)(anti)[-_ ](sense)`)
	primerWord = lazy.Regexp(`(?i)^[-_. ]*primer`) // after a role, as part of it
	alternate  = lazy.Regexp(`(?i)[-_. ]alt[-_. ]?(\d*|\pL)$`)
	numberOnly = lazy.Regexp(`^[-_. ]?\d+$`)
)

func isSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// joinParts joins what stood before and after a word, with the first one's separator.
func joinParts(before, after string) string {
	if after = strings.TrimLeftFunc(after, isSeparator); after == "" {
		return strings.TrimRightFunc(before, isSeparator)
	}
	if strings.TrimFunc(before, isSeparator) == "" {
		return after
	}
	return before + after
}

// readingsOf returns the ways to read a name, from its last word to its first, and
// then by the endings of its last.
func readingsOf(name string) (readings []reading) {
	name = antisense().ReplaceAllString(alternate().ReplaceAllString(name, ""), "$1$2")
	spans := append(words().FindAllStringIndex(name, -1), capitalized().FindAllStringIndex(name, -1)...)
	slices.SortFunc(spans, slices.Compare)
	endings := endingsOfLast(name, spans)
	for i, at := range slices.Backward(append(endings, spans...)) {
		before, after := name[:at[0]], primerWord().ReplaceAllString(name[at[1]:], "")
		r := reading{word: name[at[0]:at[1]], before: joinParts(before, ""), glued: i < len(endings)}
		if r.role = roleOfWord(r.word); r.role == reader.Primer {
			continue
		}
		// ARTIC numbers the variants of one primer, as x_LEFT_2. Primer3 numbers
		// its pairs so, but calls them all PRIMER.
		isARTIC := slices.Contains([]string{"LEFT", "RIGHT", "PROBE"}, strings.ToUpper(r.word)) && !strings.EqualFold(r.before, "primer")
		if isARTIC && numberOnly().MatchString(after) && isSeparator(rune(after[0])) {
			after = ""
		}
		r.rest = joinParts(before, after)
		if numberOnly().MatchString(after) {
			r.stem, r.number = r.before, strings.TrimFunc(after, isSeparator)
		} else {
			bare := strings.TrimRightFunc(before, unicode.IsDigit)
			r.stem, r.number = joinParts(bare, after), before[len(bare):]
		}
		readings = append(readings, r)
	}
	return readings
}

// endingsOfLast returns the spans of the endings of a name's last word, from the
// shortest, unless that word is a role itself. An L is too common an ending to count.
func endingsOfLast(name string, words [][]int) (endings [][]int) {
	if len(words) == 0 {
		return nil
	}
	start, end := words[len(words)-1][0], words[len(words)-1][1]
	if roleOfWord(name[start:end]) != reader.Primer {
		return nil
	}
	for at := end - 1; at > start && at >= end-len("antisense"); at-- {
		if ending := name[at:end]; roleOfWord(ending) != reader.Primer && !strings.EqualFold(ending, "l") {
			endings = append(endings, []int{at, end})
		}
	}
	return endings
}

// readNames chooses a reading for each name: the first whose stem has both a forward
// and a reverse primer, so that Fwd_p53 is no probe beside Rev_p53. Failing that it
// is the one with the longest word that is not glued, or else it has no role.
func readNames(names []string) []reading {
	all, roles := make([][]reading, len(names)), map[string]roleSet{}
	for i, name := range names {
		all[i] = readingsOf(name)
		for _, r := range all[i] {
			roles[r.stem] |= 1 << r.role
		}
	}
	chosen := make([]reading, len(names))
	for i, readings := range all {
		for _, r := range readings {
			if r.role == reader.Probe && !roles[r.stem].hasPair() && r.before != "" && roles[r.before].hasPair() {
				r.stem, r.number = r.before, "" // A dye follows, as in x_P_FAM.
			}
			if roles[r.stem].hasPair() {
				chosen[i] = r
				break
			}
			if !r.glued && len(r.word) > len(chosen[i].word) {
				chosen[i] = r
			}
		}
	}
	return chosen
}

// A roleSet has a bit for each role.
type roleSet uint8

func (s roleSet) has(role reader.Role) bool { return s>>role&1 != 0 }

func (s roleSet) hasPair() bool { return s.has(reader.ForwardPrimer) && s.has(reader.ReversePrimer) }

// groupReadings returns the places of the readings that belong together, in order of
// their first. Those are the ones with the same stem and number. But where a stem has
// only one number for each of the two primers, as with 27F and 1492R, the numbers are
// positions or versions, and the stem is one group.
func groupReadings(readings []reading) (groups [][]int) {
	type primer struct {
		stem string
		role reader.Role
	}
	numbers, several := map[primer]string{}, map[string]bool{}
	for _, r := range readings {
		if number, ok := numbers[primer{r.stem, r.role}]; ok && number != r.number && r.role != reader.Probe {
			several[r.stem] = true
		}
		numbers[primer{r.stem, r.role}] = r.number
	}
	places := map[[2]string]int{}
	for i, r := range readings {
		key := [2]string{r.stem, ""}
		if several[r.stem] {
			key[1] = r.number
		}
		place, ok := places[key]
		if !ok || r.role == reader.Primer {
			place, groups = len(groups), append(groups, nil)
		}
		if groups[place] = append(groups[place], i); r.role != reader.Primer {
			places[key] = place
		}
	}
	return groups
}

func namesOf(oligos []Oligo) []string {
	names := make([]string, len(oligos))
	for i, o := range oligos {
		names[i] = o.Name
	}
	return names
}

// pairKeys groups oligos by their keys, which are read as names. way has an example
// of each style of name.
func pairKeys(oligos []Oligo, keys []string) (groups []group, way string) {
	readings := readNames(keys)
	const mostExamples = 4
	var examples, styles []string
	for _, places := range groupReadings(readings) {
		var g group
		for _, i := range places {
			g.oligos = append(g.oligos, Oligo{oligos[i].Name, oligos[i].Letters, readings[i].role})
		}
		if hasPrimer := g.has(reader.ForwardPrimer) || g.has(reader.ReversePrimer); !hasPrimer || reusesAKey(oligos, keys, places) {
			for i, lone := range g.oligos {
				if !hasPrimer && !strings.EqualFold(readings[places[i]].word, "probe") {
					lone.Role = reader.Primer // With no primers beside them, P1 and P2 are no probes.
				}
				groups = append(groups, group{lone.Name, []Oligo{lone}})
			}
			continue
		}
		var style string
		g.name, style = nameOf(g, places, readings)
		if groups = append(groups, g); g.complete() && len(examples) < mostExamples && !slices.Contains(styles, style) {
			examples, styles = append(examples, "("+g.describe(table.Quote)+")"), append(styles, style)
		}
	}
	if examples == nil {
		return groups, ""
	}
	return groups, "by name, as " + someOf(examples)
}

// reusesAKey reports whether different oligos at some places have one key. They are no
// alternates: a sheet whose rows are called F, R, F, R has two pairs, and does not say which.
func reusesAKey(oligos []Oligo, keys []string, places []int) bool {
	letters := map[string]string{}
	for _, i := range places {
		if before, ok := letters[keys[i]]; ok && before != oligos[i].Letters {
			return true
		}
		letters[keys[i]] = oligos[i].Letters
	}
	return false
}

// nameOf names a group by what the names of its primers share. Groups of one style
// were paired in the same way.
func nameOf(g group, places []int, readings []reading) (name, style string) {
	if !g.complete() {
		return g.oligos[0].Name, ""
	}
	var first [reader.Probe + 1]int
	for i, o := range slices.Backward(g.oligos) {
		first[o.Role], style = i, style+" "+readings[places[i]].word
	}
	f, r := first[reader.ForwardPrimer], first[reader.ReversePrimer]
	forward, reverse, both := readings[places[f]], readings[places[r]], g.oligos[f].Name+"/"+g.oligos[r].Name
	if forward.number == reverse.number {
		return cmp.Or(forward.rest, both), style
	}
	return cmp.Or(forward.stem, both), both
}
