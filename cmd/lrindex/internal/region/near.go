package region

import (
	"fmt"
	"strings"
)

// The search for a near name reads at most maxScan names for one unknown name,
// and maxScanTotal for a whole file.
const (
	maxScan      = 100_000
	maxScanTotal = 1_000_000
)

// errUnknown saves a terse resolver the search for a near name.
var errUnknown = &Error{Cause: "there is no such record", unknownRecord: true}

// unknown returns the error for a name that is no record's.
func (s *resolver) unknown(name []byte) error {
	if s.terse {
		return errUnknown
	}
	hint, ok := s.hints[string(name)]
	if !ok {
		var err error
		if hint, err = s.hint(string(name)); err != nil {
			return err
		}
		if s.hasRoom(len(name) + len(hint)) {
			s.hints[string(name)] = hint
		}
	}
	return &Error{Cause: fmt.Sprintf("there is no record named %s%s", quote(name), hint), unknownRecord: true}
}

// hint suggests a near name, or else shows what the names are like.
func (s *resolver) hint(name string) (string, error) {
	near, err := s.nearName(name)
	if err != nil || s.catalog.Len() == 0 {
		return "", err
	}
	if near != "" {
		return fmt.Sprintf("; did you mean %s?", quote(near)), nil
	}
	first, err := s.only()
	switch {
	case err != nil:
		return "", err
	case s.catalog.Len() == 1:
		return fmt.Sprintf("; the only record is %s", quote(first.name)), nil
	}
	return fmt.Sprintf("; the first of the %d records is %s", s.catalog.Len(), quote(first.name)), nil
}

// nearName returns the name that was most likely meant, or "".
func (s *resolver) nearName(name string) (string, error) {
	for _, alias := range aliases(name) {
		if _, ok, err := s.catalog.Lookup([]byte(alias)); ok || err != nil {
			return alias, err
		}
	}
	typo, want := "", stem(name)
	for i := 0; i < min(s.catalog.Len(), maxScan) && s.scanned < maxScanTotal; i++ {
		s.scanned++
		other, _, err := s.catalog.Describe(i)
		if err != nil {
			return "", err
		}
		if stem(other) == want || strings.Contains("|"+other+"|", "|"+name+"|") {
			return other, nil
		}
		if typo == "" && isTypo(name, other) {
			typo = other
		}
	}
	return typo, nil
}

// aliases returns what other sources of the same genome would call a record.
func aliases(name string) []string {
	word, _, _ := strings.Cut(strings.Trim(name, " \t\u00a0\"'<>"), " ")
	bare := word
	if len(word) > 3 && strings.EqualFold(word[:3], "chr") {
		bare = word[3:]
	}
	names := []string{word, bare, "chr" + bare, "Chr" + bare}
	if strings.EqualFold(bare, "M") || strings.EqualFold(bare, "MT") {
		names = append(names, "MT", "chrM", "M", "chrMT")
	}
	return names
}

// stem is a name less its case, "chr", leading zeros and version.
func stem(name string) string {
	name = strings.TrimLeft(strings.TrimPrefix(strings.ToLower(name), "chr"), "0")
	if dot := strings.LastIndexByte(name, '.'); dot > 0 && allDigits([]byte(name[dot+1:])) {
		return name[:dot]
	}
	return name
}

// isTypo reports whether a and b differ by one character, or by a swap of two.
// A difference in a digit is no typo: chr21 is not near chr22.
func isTypo(a, b string) bool {
	if min(len(a), len(b)) < 4 {
		return false
	}
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	last := true // whether the difference is at the end, as between chrX and chrY
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b, last = a[:len(a)-1], b[:len(b)-1], false
	}
	if strings.ContainsAny(a+b, "0123456789") || last && len(a) == len(b) {
		return false
	}
	return max(len(a), len(b)) == 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
