package crosscheck

import (
	"strings"
	"testing"
)

func TestProductsMustAgreeInEveryField(t *testing.T) {
	const (
		bed          = "chr\t100\t400\tx\t3\t-\tx/3\t1\tx/2\t2\n"
		ipcress      = "ipcress: chr:filter(unmasked) x 300 B 100 1 A 380 2 revcomp\n-- completed ipcress analysis\n"
		primersearch = "\nPrimer name x\nAmplimer 1\n\tSequence: chr  \n\t\n\tGATT hits forward strand at 101 with 1 mismatches\n" +
			"\tACCA hits reverse strand at [601] with 2 mismatches\n\tAmplimer length: 300 bp\n"
	)
	for theirs, same := range map[string]func(string, string) (int, error){ipcress: SameAsIpcress, primersearch: SameAsPrimersearch} {
		if n, err := same(bed, theirs); n != 1 || err != nil {
			t.Errorf("got %d, %v for %q", n, err, theirs)
		}
		for from, to := range map[string]string{"chr": "other", "100": "99", "400": "401", "\t1\t": "\t0\t", "x/2": "x/3", "\n": "\n" + bed, bed: ""} {
			if _, err := same(strings.Replace(bed, from, to, 1), theirs); err == nil {
				t.Errorf("%q for %q passes against %q", to, from, theirs)
			}
		}
	}
}
