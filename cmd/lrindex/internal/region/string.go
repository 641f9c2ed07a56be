package region

import "bytes"

// An interval is the part of a region string after the name.
type interval struct {
	first, last int64
	open        bool // it runs to the record's end

	// fault is why the text bad is not a position, or is empty.
	fault verdict
	bad   []byte
}

// parseInterval reads "", "5", "5-9", "5..9", "5-" or "-9".
func parseInterval(text []byte) interval {
	from, to, isRange := cutRange(text)
	i := interval{first: 1, open: len(to) == 0 && (isRange || len(from) == 0)}
	if len(from) > 0 {
		i.first = i.position(from)
	}
	if i.last = i.first; len(to) > 0 {
		i.last = i.position(to)
	}
	return i
}

// cutRange cuts at GenBank's two dots, or at the dash, which word processors
// lengthen and which is not the sign of an exponent.
func cutRange(text []byte) (from, to []byte, found bool) {
	if from, to, found = bytes.Cut(text, []byte("..")); found {
		return from, to, true
	}
	for i, c := range text {
		if c == '-' && (i == 0 || text[i-1]|0x20 != 'e') {
			return text[:i], text[i+1:], true
		}
	}
	return bytes.Cut(text, []byte("\u2013"))
}

// position reads a number that may end in k, M or G, and notes any fault.
func (i *interval) position(text []byte) int64 {
	figure, scale := bytes.TrimSpace(text), int64(0)
	if n := len(figure); n > 1 {
		if unit := bytes.IndexByte([]byte("kmg"), figure[n-1]|0x20); unit >= 0 {
			figure, scale = figure[:n-1], 3*int64(unit+1)
		}
	}
	value, v := number(figure, scale)
	if scale == 0 && mayHaveThousandsMark(figure) {
		v = unclear
	}
	if v != "" && i.fault == "" {
		i.fault, i.bad = v, text
	}
	return value
}

// in returns the interval as a region of the record.
func (i interval) in(r *record) (Region, error) {
	switch {
	case i.fault != "":
		return Region{}, faultf("the position %s %s; a region is NAME, NAME:POSITION or NAME:START-END", quote(i.bad), i.fault)
	case i.open && i.first == 1:
		return Region{Record: r.number, End: r.length}, nil
	case i.open:
		i.last = r.length
	}
	return r.oneBased(i.first, i.last)
}

// parses reports whether text is a good region string.
func (s *resolver) parses(text []byte) bool {
	defer func(terse bool) { s.terse = terse }(s.terse)
	s.terse = true
	_, err := s.parse(text)
	return err == nil
}

// parse reads a region string. As names may hold colons, it tries the whole
// text as a name, and also the text before the last colon.
func (s *resolver) parse(text []byte) (Region, error) {
	if len(text) == 0 {
		return Region{}, faultf("the region is empty")
	}
	if s.unindexed() {
		return s.parseUnindexed(text)
	}
	colon := bytes.LastIndexByte(text, ':')
	whole, err := s.find(text)
	if err != nil {
		return Region{}, err
	}
	if whole == nil && text[0] == '{' {
		return s.parseBraced(text)
	}
	if colon < 0 {
		return s.parseWord(text, whole)
	}
	name, span := text[:colon], parseInterval(text[colon+1:])
	part, err := s.find(name)
	switch {
	case err != nil:
		return Region{}, err
	case whole != nil && part != nil && span.fault == "":
		return Region{}, faultf("it is ambiguous: write {%s} for the record of that name, or {%s}:%s for a part of %s",
			whole.name, part.name, text[colon+1:], quote(name))
	case whole != nil:
		return parseInterval(nil).in(whole)
	case part != nil:
		return span.in(part)
	case span.fault != "":
		name = text
	}
	return Region{}, s.unknown(name)
}

// parseWord reads text without a colon: a name, or positions in the only record.
func (s *resolver) parseWord(text []byte, named *record) (Region, error) {
	if named != nil {
		return parseInterval(nil).in(named)
	}
	span := parseInterval(text)
	switch {
	case span.fault == notNumber, string(text) == "-":
		return Region{}, s.unknown(text)
	case s.catalog.Len() != 1 && allDigits(text):
		return Region{}, s.unknown(text)
	case s.catalog.Len() != 1:
		return Region{}, faultf("there are %d records, so the region needs a name, as in NAME:%s", s.catalog.Len(), text)
	}
	only, err := s.only()
	if err != nil {
		return Region{}, err
	}
	return span.in(only)
}

// parseBraced reads "{name}" or "{name}:interval".
func (s *resolver) parseBraced(text []byte) (Region, error) {
	brace := bytes.LastIndexByte(text, '}')
	if brace < 0 {
		return Region{}, faultf("the '{' has no '}'")
	}
	rest, hasColon := bytes.CutPrefix(text[brace+1:], []byte(":"))
	if !hasColon && len(rest) > 0 {
		return Region{}, faultf("only ':' and positions may follow the '}'")
	}
	r, err := s.resolve(text[1:brace])
	if err != nil {
		return Region{}, err
	}
	return parseInterval(rest).in(r)
}
