// Package recorddiff says how the records of some sequence files differ from
// those of an index.
package recorddiff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/units"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// differencesShown is how many records are named before the rest are counted.
const differencesShown = 10

// sequenceOf identifies a record apart from its name.
func sequenceOf(r builder.RecordDigest) builder.RecordDigest {
	r.Name = ""
	return r
}

func sameSequences(a, b []builder.RecordDigest) bool {
	return slices.EqualFunc(a, b, func(a, b builder.RecordDigest) bool { return sequenceOf(a) == sequenceOf(b) })
}

// Differences says how the records given differ from those of ix, if they do.
func Differences(ix *reader.Index, given []builder.RecordDigest) ([]string, error) {
	indexed, err := digestsOf(ix)
	if err != nil || slices.Equal(indexed, given) {
		return nil, err
	}
	if ix.Info().Alphabet == index.Bytes && sameSequences(indexed, given) {
		return nil, nil // The names are only those of files.
	}
	found, missing, extra := pairByName(indexed, given)
	found = append(found, pairBySequence(missing, extra)...)
	switch more := len(found) - differencesShown; {
	case len(found) == 0:
		found = []string{"the records are the same, but in another order"}
	case more > 0:
		found = append(found[:differencesShown], "and "+units.Commas(int64(more))+" more")
	}
	if couldBeShaped(indexed, given) {
		found = append(found, "if the index was built with --exclude, --mask or --prefix-names, give verify the same")
	}
	return found, nil
}

func digestsOf(ix *reader.Index) (digests []builder.RecordDigest, err error) {
	for rec, err := range ix.Records() {
		if err != nil {
			return nil, err
		}
		digest, err := rec.Digest()
		if err != nil {
			return nil, err
		}
		digests = append(digests, builder.RecordDigest{Name: rec.Name(), Len: rec.Len(), Digest: digest})
	}
	return digests, nil
}

// pairByName compares the records that share a name, and returns the others.
func pairByName(indexed, given []builder.RecordDigest) (found []string, missing, extra []builder.RecordDigest) {
	unpaired := map[string]builder.RecordDigest{}
	for _, r := range given {
		unpaired[r.Name] = r
	}
	for _, r := range indexed {
		switch other, ok := unpaired[r.Name]; {
		case !ok:
			missing = append(missing, r)
		case other.Len != r.Len:
			found = append(found, fmt.Sprintf("record %q has length %s in the index and %s in the input", r.Name, units.Commas(r.Len), units.Commas(other.Len)))
		case other.Digest != r.Digest:
			found = append(found, fmt.Sprintf("record %q has the same length but a different sequence", r.Name))
		}
		delete(unpaired, r.Name)
	}
	for _, r := range given {
		if _, ok := unpaired[r.Name]; ok {
			extra = append(extra, r)
		}
	}
	return found, missing, extra
}

// pairBySequence tells a renamed record from one that only one side has.
func pairBySequence(missing, extra []builder.RecordDigest) (found []string) {
	names := map[builder.RecordDigest][]string{}
	for _, r := range extra {
		names[sequenceOf(r)] = append(names[sequenceOf(r)], r.Name)
	}
	for _, r := range missing {
		if others := names[sequenceOf(r)]; len(others) > 0 {
			found = append(found, fmt.Sprintf("record %q has the same sequence, but is named %q in the input", r.Name, others[0]))
			names[sequenceOf(r)] = others[1:]
		} else {
			found = append(found, fmt.Sprintf("record %q is not in the input", r.Name))
		}
	}
	for _, r := range extra {
		if left := names[sequenceOf(r)]; len(left) > 0 && left[0] == r.Name {
			found = append(found, fmt.Sprintf("record %q is not in the index", r.Name))
			names[sequenceOf(r)] = left[1:]
		}
	}
	return found
}

// couldBeShaped reports whether the flags that shape a text could make the records
// indexed of those given: whether they have the same lengths, in order, and the
// same names but for a prefix.
func couldBeShaped(indexed, given []builder.RecordDigest) bool {
	for _, r := range given {
		if len(indexed) > 0 && r.Len == indexed[0].Len && (r.Name == indexed[0].Name || strings.HasSuffix(indexed[0].Name, "#"+r.Name)) {
			indexed = indexed[1:]
		}
	}
	return len(indexed) == 0
}
