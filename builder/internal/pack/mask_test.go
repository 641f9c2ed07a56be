package pack

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

func TestMaskIsAnEdit(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for alphabet, letters := range map[index.Alphabet]string{index.DNA: "ACGTACGTacgtN", index.Protein: "MKVLEQWXmk"} {
		for range 100 {
			records := [][]byte{randomText(random, random.IntN(40), letters), nil, randomText(random, random.IntN(40), letters)}
			budget := mem.NewBudget(1 << 20)
			p := New(alphabet, budget)
			if err := fill(p, records); err != nil {
				t.Fatal(err)
			}
			var spans []index.Span
			for range random.IntN(6) {
				number := random.IntN(len(records))
				start := random.IntN(len(records[number]) + 1)
				end := start + random.IntN(len(records[number])+1-start)
				copy(records[number][start:], bytes.Repeat([]byte("X"), end-start))
				at := p.Record(number).Start
				spans = append(spans, index.Span{Start: at + int64(start), End: at + int64(end)})
			}
			if err := p.Mask(spans); err != nil {
				t.Fatal(err)
			}
			got, _, err := p.Text(1)
			if diff := cmp.Diff(plainText(records, alphabet), got, cmpopts.EquateEmpty()); diff != "" || err != nil {
				t.Fatalf("%q, masked at %v: %s, %v", records, spans, diff, err)
			}
			if p.Free(); budget.Left() != 1<<20 {
				t.Fatalf("%d bytes are still charged", 1<<20-budget.Left())
			}
		}
	}
}

// A stage with only bases takes a shorter way than its neighbours.
func TestOneBreakAtEachEdgeOfAStage(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for _, at := range []int{2*stageSize - 1, 2 * stageSize, 2*stageSize + 1} {
		record := randomText(random, 4*stageSize, "ACGTUacgtu")
		record[at] = 'K'
		checkText(t, [][]byte{record}, index.DNA, index.DNA)
	}
}
