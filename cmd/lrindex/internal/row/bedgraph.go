package row

// BedGraph writes a whole row of a BED table: a name, a span and a value. A
// track may have a row for every position, and this saves a call for each field.
func (w *Writer) BedGraph(name Encoded, start, end int64, value float64) error {
	buf := append(append(w.buf, name...), '\t')
	buf = append(appendInt(buf, uint64(start)), '\t')
	w.buf, w.column = appendInt(buf, uint64(end)), 3
	w.Float(value)
	return w.EndRow()
}
