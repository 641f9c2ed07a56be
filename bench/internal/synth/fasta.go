package synth

import (
	"bufio"
	"io"
)

const lineWidth = 60

// fasta writes records of stated lengths, and drops whatever overflows one.
type fasta struct {
	w       *bufio.Writer // keeps its first error
	next    Place         // of the next base
	left    int64         // bases that the record still takes; 0 after an error
	planted []Planted
}

func newFASTA(w io.Writer) *fasta { return &fasta{w: bufio.NewWriterSize(w, 1<<20)} }

func (f *fasta) record(name string, length int64) {
	f.next, f.left = Place{Record: name}, length
	f.w.WriteString(">" + name + "\n")
}

func (f *fasta) write(bases []byte) {
	for len(bases) > 0 && f.left > 0 {
		n := min(int64(len(bases)), f.left, lineWidth-f.next.Start%lineWidth)
		if _, err := f.w.Write(bases[:n]); err != nil {
			f.left = 0
			return
		}
		bases = bases[n:]
		f.next.Start += n
		f.left -= n
		if f.left == 0 || f.next.Start%lineWidth == 0 {
			f.w.WriteByte('\n')
		}
	}
}

// repeat writes n positions of unit over and over.
func (f *fasta) repeat(unit string, n int64) {
	chunk := appendTandem(nil, []byte(unit), len(unit)*1024)
	for ; n > 0 && f.left > 0; n -= int64(len(chunk)) {
		f.write(chunk[:min(n, int64(len(chunk)))])
	}
}

// fill ends the record with random bases.
func (f *fasta) fill(r *random) {
	var bases []byte
	for f.left > 0 {
		bases = r.appendBases(bases[:0], 1<<16, even)
		f.write(bases)
	}
}

func (f *fasta) close() error { return f.w.Flush() }
