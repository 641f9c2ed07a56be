package seqfile

import (
	"bytes"
	"cmp"
	"errors"
	"hash/maphash"
	"slices"
	"strconv"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

// names collects the record names and keeps them distinct.
type names struct {
	budget *mem.Budget
	text   pack.List[byte]
	starts pack.List[int64]

	// slots is an open-addressed table of the first record with each name. A
	// slot has a hash's top bits above the record's number plus one, or is 0.
	slots *mem.Array[uint64]
	seed  maphash.Seed

	lines pack.List[int64] // of each record's header
	files []fileStart

	rename     bool
	duplicates int64
}

const recordBits = 41 // Every record takes at least one of index.MaxPositions.

// A fileStart is a file and the number of its first record.
type fileStart struct {
	name   string
	record int
}

func newNames(budget *mem.Budget, rename bool) *names {
	return &names{
		budget: budget, rename: rename, seed: maphash.MakeSeed(),
		text: pack.NewList[byte](budget), starts: pack.NewList[int64](budget), lines: pack.NewList[int64](budget),
	}
}

func (n *names) len() int { return len(n.lines.Items) }

func (n *names) name(record int) []byte {
	if record+1 == len(n.starts.Items) {
		return n.text.Items[n.starts.Items[record]:]
	}
	return n.text.Items[n.starts.Items[record]:n.starts.Items[record+1]]
}

// add names the next record, whose header is at the given place.
func (n *names) add(name []byte, at place) error {
	record := n.len()
	if len(n.files) == 0 || n.files[len(n.files)-1].name != at.file {
		n.files = append(n.files, fileStart{at.file, record})
	}
	if err := n.makeRoom(); err != nil {
		return err
	}
	if err := cmp.Or(n.starts.Append(int64(len(n.text.Items))), n.text.Append(name...), n.lines.Append(at.line)); err != nil {
		return err
	}
	first := n.insert(record)
	if first == record {
		return nil
	}
	if n.duplicates++; n.rename {
		return nil
	}
	remedy := option.Errorf("%v", option.RenameDuplicates)
	if stem(n.place(first).file) != stem(at.file) {
		remedy = option.Errorf("%v or %v", option.PrefixNames, remedy)
	}
	return at.fault("", option.Errorf("record %d is named %s, and so is record %d (%v); rename one, or keep both with %s%s",
		record+1, quote(string(name)), first+1, n.place(first), remedy, bytesHint))
}

func (n *names) place(record int) place {
	i, _ := slices.BinarySearchFunc(n.files, record+1, func(f fileStart, r int) int { return f.record - r })
	return place{n.files[i-1].name, n.lines.Items[record]}
}

// find returns the first record with the name, or -1 and the slot and tag that
// the name would take.
func (n *names) find(name []byte) (record int, slot *uint64, tag uint64) {
	hash, slots := maphash.Bytes(n.seed, name), n.slots.Data
	tag = hash >> recordBits << recordBits
	for i := hash; ; i++ {
		slot = &slots[i&uint64(len(slots)-1)]
		if *slot == 0 {
			return -1, slot, tag
		}
		if number := *slot ^ tag; number>>recordBits == 0 && bytes.Equal(n.name(int(number-1)), name) {
			return int(number - 1), slot, tag
		}
	}
}

// insert enters a record in the table, and returns the first with its name.
func (n *names) insert(record int) int {
	first, slot, tag := n.find(n.name(record))
	if first >= 0 {
		return first
	}
	*slot = tag | uint64(record+1)
	return record
}

// makeRoom keeps the table at most half full.
func (n *names) makeRoom() (err error) {
	if n.slots != nil && 2*n.len() < len(n.slots.Data) {
		return nil
	}
	n.slots.Free()
	if n.slots, err = mem.Make[uint64](n.budget, max(16, 4*int64(n.len()))); err != nil {
		return err
	}
	for record := range n.len() {
		n.insert(record)
	}
	return nil
}

// finish leaves text and starts as index.Text has them, and frees the rest.
func (n *names) finish() error {
	n.slots.Free()
	n.lines.Free()
	if err := n.starts.Append(int64(len(n.text.Items))); err != nil {
		return err
	}
	return cmp.Or(n.text.Trim(), n.starts.Trim())
}

// renameDuplicates calls the later records of one name name_2, name_3 and so
// on. It runs once all names are known and passes over those in use, so a name
// in the input never comes to mean another record. Two new names cannot clash,
// as the last underscore splits each into its old name and its number.
func (n *names) renameDuplicates(warnf func(string, ...any)) error {
	if n.duplicates == 0 {
		return nil
	}
	text, starts := pack.NewList[byte](n.budget), pack.NewList[int64](n.budget)
	defer text.Free()
	defer starts.Free()
	suffixes, err := mem.Make[int64](n.budget, int64(n.len()))
	if err != nil {
		return err
	}
	defer suffixes.Free()
	var renamed []byte
	for record := range n.len() {
		name := n.name(record)
		if first, _, _ := n.find(name); first != record {
			isFirst := renamed == nil
			if renamed = n.unusedName(renamed, name, &suffixes.Data[first]); len(renamed) > index.MaxNameLength {
				return n.place(record).fault(string(name), errors.New("the name is a duplicate, and too long to take a suffix; shorten it"))
			}
			if isFirst {
				warnf("%v: renamed the duplicate %s to %s (%d renamed in all)", n.place(record), quote(string(name)), quote(string(renamed)), n.duplicates)
			}
			name = renamed
		}
		if err := cmp.Or(starts.Append(int64(len(text.Items))), text.Append(name...)); err != nil {
			return err
		}
	}
	n.text, text, n.starts, starts = text, n.text, starts, n.starts
	for record := range n.len() {
		n.insert(record)
	}
	return nil
}

// unusedName returns, in buf, the name with the first suffix that is neither
// among those tried nor in the input.
func (n *names) unusedName(buf, name []byte, tried *int64) []byte {
	for {
		*tried++
		buf = strconv.AppendInt(append(append(buf[:0], name...), '_'), *tried+1, 10)
		if record, _, _ := n.find(buf); record < 0 {
			return buf
		}
	}
}

func (n *names) free() {
	n.text.Free()
	n.starts.Free()
	n.lines.Free()
	n.slots.Free()
}
