package index

import (
	"context"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// Names are found through a hash table with one bucket for each record. Row i
// says where bucket i begins in the second column, which lists the records
// bucket by bucket. Unlike probing, that builds in linear time on any names.
const (
	tagNames    = "NAME"
	tagNameHash = "HASH"
	hashColumns = 2
)

func bucketOf(name []byte, records int64) int64 {
	return int64(xxhash.Sum64(name) % uint64(records))
}

func nameParts(t *Text, dims dimensions) []Part {
	name := func(i int64) []byte { return t.Names[t.NameStarts[i]:t.NameStarts[i+1]] }
	return []Part{bytesPart(tagNames, t.Names), nameHashOf(t.records(), name).part(tagNameHash, dims)}
}

// nameHashOf sorts the records into buckets when the first row is read.
func nameHashOf(records int64, name func(i int64) []byte) rows {
	build := sync.OnceValue(func() []int64 {
		// A counting sort: count each bucket, sum the counts to find where each
		// ends, and fill the buckets backwards, which leaves where each begins.
		fields := make([]int64, (records+1)*hashColumns)
		for i := range records {
			fields[bucketOf(name(i), records)*hashColumns]++
		}
		for i := range records {
			fields[(i+1)*hashColumns] += fields[i*hashColumns]
		}
		for i := records - 1; i >= 0; i-- {
			begin := &fields[bucketOf(name(i), records)*hashColumns]
			*begin--
			fields[*begin*hashColumns+1] = i
		}
		return fields
	})
	return rows{records + 1, hashColumns, func(dst []int64, first int64) {
		copy(dst, build()[first*hashColumns:])
	}}
}

// Name returns the name of record i.
func (v *View) Name(i int64) string { return string(v.name(i)) }

func (v *View) name(i int64) []byte {
	f := v.records.read(i, 2)
	s := Span{f.at(1), f.at(recordColumns + 1)}
	if s.Len() > MaxNameLength {
		v.records.damaged("a name is too long")
	}
	return v.names.bytes(s.Start, s.Len())
}

// Lookup returns the number of the record with a name, in expected constant
// time.
func (v *View) Lookup(name []byte) (record int64, ok bool) {
	if v.meta.Records == 0 {
		return 0, false
	}
	bucket := v.nameHash.read(bucketOf(name, v.meta.Records), 2)
	for slot := bucket.at(0); slot < bucket.at(hashColumns); slot++ {
		if record := v.nameHash.field(slot, 1); string(v.name(record)) == string(name) {
			return record, true
		}
	}
	return 0, false
}

func (v *View) verifyNames(ctx context.Context) {
	v.nameHash.verifyEqual(ctx, nameHashOf(v.meta.Records, v.name))
	for i := int64(0); i < v.meta.Records && ctx.Err() == nil; i++ {
		if first, _ := v.Lookup(v.name(i)); first != i {
			v.names.damaged("two records have the same name")
		}
	}
}
