package region

import "strings"

// maxCached bounds the memory of a resolver, in bytes. It has room for the
// names of a draft genome with a hundred thousand contigs.
const maxCached = 16 << 20

// A resolver finds records by name, asking the catalog once for each.
type resolver struct {
	catalog Catalog
	last    *record
	known   map[string]*record
	hints   map[string]string
	cached  int
	scanned int // names read in search of near ones
	first   *record
	terse   bool // whether nobody will read why a name is unknown
}

func newResolver(c Catalog) *resolver {
	return &resolver{catalog: c, known: map[string]*record{}, hints: map[string]string{}}
}

// resolve returns the record of that name, or an error.
func (s *resolver) resolve(name []byte) (*record, error) {
	r, err := s.find(name)
	if r == nil && err == nil {
		err = s.unknown(name)
	}
	return r, err
}

// find returns the record of that name, or nil.
func (s *resolver) find(name []byte) (*record, error) {
	if s.last != nil && s.last.name == string(name) {
		return s.last, nil
	}
	r, ok := s.known[string(name)]
	if ok {
		s.last = r
		return r, nil
	}
	number, ok, err := s.catalog.Lookup(name)
	if ok && err == nil {
		r, err = s.describe(number)
	}
	if err != nil {
		return nil, err
	}
	if r != nil && s.hasRoom(len(name)) {
		s.known[r.name] = r
	}
	return r, nil
}

// hasRoom counts an entry with n bytes of text against maxCached, if it fits.
func (s *resolver) hasRoom(n int) bool {
	const overhead = 96
	if s.cached+n+overhead > maxCached {
		return false
	}
	s.cached += n + overhead
	return true
}

func (s *resolver) describe(number int) (*record, error) {
	name, length, err := s.catalog.Describe(number)
	if err != nil {
		return nil, err
	}
	return &record{number, name, length, strings.Contains(name, `\`)}, nil
}

// only returns the first record, for a catalog that has no other.
func (s *resolver) only() (r *record, err error) {
	if s.first == nil {
		s.first, err = s.describe(0)
	}
	return s.first, err
}
