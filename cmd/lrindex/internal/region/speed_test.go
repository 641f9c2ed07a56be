package region

import (
	"strings"
	"testing"
)

func BenchmarkRead(b *testing.B) {
	for _, c := range []struct{ name, header, row string }{
		{"BED", "", "huge\t12345678\t12345698\tname\n"},
		{"spaces", "", "huge 12345678 12345698 name\n"},
		{"table", "chrom\tstart1\tend\n", "huge\t12345678\t12345698\n"},
		{"VCF", vcfHeader, "huge\t12345678\t.\tC\tA\t.\t.\t.\n"},
		{"GTF", "", feature("huge", "12345678", "12345698", `gene_id "name"; transcript_id "x";`)},
	} {
		file, batch := c.header+strings.Repeat(c.row, 100_000), make([]Region, 4096)
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(file)))
			for b.Loop() {
				r, err := NewReader(strings.NewReader(file), "in", testCatalog(), Options{})
				for err == nil {
					_, err = r.Read(batch)
				}
			}
		})
	}
}

func TestQuickDigitsIsDigits(t *testing.T) {
	for _, run := range []string{"98765432109876543210", "99999999999999999999", "00000000100000000000"} {
		for length := range len(run) + 1 {
			for next := range 256 {
				text := append(append([]byte(run[:length]), byte(next)), "1234567"...)
				want, wantN := digits(text)
				if got, n := quickDigits(text); got != want || n != wantN {
					t.Fatalf("%q: got %d of %d digits, want %d of %d", text, got, n, want, wantN)
				}
			}
		}
	}
}
