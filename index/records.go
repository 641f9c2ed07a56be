package index

import "context"

// The records table gives each record's first position and the offset of its
// name. One more row closes the last record.
const (
	tagRecords      = "RECS"
	tagRecordStarts = "RECD"
	recordColumns   = 2
)

func (t *Text) records() int64 { return int64(len(t.Starts) - 1) }

func recordParts(t *Text, dims dimensions) []Part {
	count := t.records() + 1
	records := eachRow(count, recordColumns, func(dst []int64, i int64) {
		dst[0], dst[1] = t.Starts[i], t.NameStarts[i]
	})
	starts := directoryOf(dims, count, func(i int64) int64 { return t.Starts[i] })
	return []Part{records.part(tagRecords, dims), starts.part(tagRecordStarts, dims)}
}

// Record returns the positions of record i, without the break that follows.
func (v *View) Record(i int64) Span {
	f := v.records.read(i, 2)
	s := Span{f.at(0), f.at(recordColumns) - 1}
	if s.Start > s.End || s.End >= v.meta.length {
		v.records.damaged("its records are out of order")
	}
	return s
}

// RecordOf returns the number of the record that holds s, in constant time.
// s must come from the index: it is damage if no record holds it.
func (v *View) RecordOf(s Span) int64 {
	i := v.recordStarts.below(s.Start+1) - 1
	if !v.Record(i).holds(s) {
		v.records.damaged("a span lies in no record")
	}
	return i
}

func (v *View) verifyRecords(ctx context.Context) {
	first, last := v.records.read(0, 1).span(0), v.records.read(v.meta.Records, 1).span(0)
	if first != (Span{}) || last != (Span{v.meta.length, v.meta.nameBytes}) {
		v.records.damaged("its records do not fill the text")
	}
	for i := range v.meta.Records {
		if i%rowBatch == 0 && ctx.Err() != nil {
			return
		}
		v.Record(i)
	}
	v.recordStarts.verify(ctx, v.meta.dimensions)
}
