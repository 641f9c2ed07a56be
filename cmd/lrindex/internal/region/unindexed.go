package region

import (
	"bytes"
	"io"
)

// ToEnd is the End of a Named region that runs to the end of its record.
const ToEnd = 1 << 56

// A Named is a region that was read before any record was known, so its record
// may not exist, and may be too short for it.
type Named struct {
	Name       string
	Start, End int64
}

// ReadAll reads a whole file of regions as a Reader does, but with no Catalog,
// and stops at the first error. In a region string, what follows the last colon
// is taken for positions if it can be, unless braces mark the name.
func ReadAll(r io.Reader, name string, o Options) ([]Named, error) {
	c := &openCatalog{numbers: map[string]int{}}
	o.SkipLabels = true
	rd, err := NewReader(r, name, c, o)
	if err != nil {
		return nil, err
	}
	defer rd.file.Close()
	var all []Named
	batch := make([]Region, 1024)
	for {
		n, err := rd.Read(batch)
		if err == io.EOF {
			return all, nil
		} else if err != nil {
			return nil, err
		}
		for _, region := range batch[:n] {
			all = append(all, Named{c.names[region.Record], region.Start, region.End})
		}
	}
}

// An openCatalog has a record of length ToEnd for every name that it is asked for.
type openCatalog struct {
	numbers map[string]int
	names   []string
}

func (c *openCatalog) Len() int { return len(c.names) }

func (c *openCatalog) Describe(record int) (string, int64, error) {
	return c.names[record], ToEnd, nil
}

func (c *openCatalog) Lookup(name []byte) (int, bool, error) {
	number, ok := c.numbers[string(name)]
	if !ok {
		number = len(c.names)
		c.names = append(c.names, string(name))
		c.numbers[c.names[number]] = number
	}
	return number, true, nil
}

// parseUnindexed reads a region string by its form alone.
func (s *resolver) parseUnindexed(text []byte) (Region, error) {
	if text[0] == '{' {
		return s.parseBraced(text)
	}
	name, span := text, parseInterval(nil)
	if colon := bytes.LastIndexByte(text, ':'); colon >= 0 {
		if after := parseInterval(text[colon+1:]); after.fault != notNumber {
			name, span = text[:colon], after
		}
	}
	if bytes.ContainsAny(name, " \t,;") {
		return Region{}, faultf("%s is not a region string; put a name with spaces or commas in braces", quote(text))
	}
	r, err := s.resolve(name)
	if err != nil {
		return Region{}, err
	}
	return span.in(r)
}

// unindexed reports whether every name resolves, so that a name proves nothing.
func (s *resolver) unindexed() bool {
	_, open := s.catalog.(*openCatalog)
	return open
}
