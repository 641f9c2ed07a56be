package synth

import (
	"math/bits"
	"strconv"
)

func uniform(f *fasta, r *random, size int64) {
	f.record("random", size)
	f.fill(r)
}

func oneLetter(f *fasta, _ *random, size int64) {
	f.record("letter", size)
	f.repeat("A", size)
}

func tandem(f *fasta, _ *random, size int64) {
	f.record("tandem", size)
	f.repeat(telomere, size)
}

// fibonacci writes a prefix of the limit of w(k) = w(k-1) w(k-2).
func fibonacci(f *fasta, _ *random, size int64) {
	words := [][]byte{[]byte("C"), []byte("A")}
	for k := 2; k < 20; k++ {
		words = append(words, append(append([]byte(nil), words[k-1]...), words[k-2]...))
	}
	var write func(k int)
	write = func(k int) {
		if k < len(words) {
			f.write(words[k])
		} else if f.left > 0 {
			write(k - 1)
			write(k - 2)
		}
	}
	f.record("fibonacci", size)
	write(2 * bits.Len64(uint64(size))) // w(k) doubles at least every second step
}

func satelliteRecord(f *fasta, r *random, size int64) {
	f.record("satellite", size)
	writeSatellite(f, r, higherOrderUnit(r, r.appendBases(nil, alphaMonomer, atRich)), size)
}

func nearIdentical(f *fasta, r *random, size int64) {
	const genomes = 3000
	descendants(f, r, size, (size+genomes-1)/genomes)
}

// descendants writes genomes that are each 0.1% from one ancestor of a length.
func descendants(f *fasta, r *random, size, length int64) {
	ancestor := r.appendBases(nil, int(length), even)
	var bases []byte
	for i := 1; size > 0; i++ {
		bases = r.appendMutated(bases[:0], ancestor, 1000)
		f.record("genome"+strconv.Itoa(i), min(size, int64(len(bases))))
		size -= f.left
		f.write(bases)
	}
}

// RecordLength is the length of each record of Records.
const RecordLength = 80

func tinyRecords(f *fasta, r *random, size int64) {
	var bases []byte
	for i := 1; size > 0; i, size = i+1, size-RecordLength {
		f.record("r"+strconv.Itoa(i), min(size, RecordLength))
		bases = r.appendBases(bases[:0], RecordLength, even)
		f.write(bases)
	}
}
