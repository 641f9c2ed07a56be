package pack

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/index"
)

// symbol is the definition of the alphabets.
func symbol(c byte, alphabet index.Alphabet) (letter byte, ok bool) {
	upper := strings.ToUpper(string(rune(c)))
	switch alphabet {
	case index.DNA:
		return strings.ReplaceAll(upper, "U", "T")[0], strings.Contains("ACGTU", upper)
	case index.Protein:
		return upper[0], !strings.Contains("X*-.", upper)
	}
	return c, true
}

// plainText builds a text from the comments of index.Text.
func plainText(records [][]byte, alphabet index.Alphabet) index.Text {
	t := index.Text{Alphabet: alphabet, Bits: 1}
	var letterAt []int // -1 for a break
	var occurs [256]bool
	for _, record := range records {
		t.Starts = append(t.Starts, int64(len(letterAt)))
		for _, c := range record {
			if letter, ok := symbol(c, alphabet); ok {
				letterAt, occurs[letter] = append(letterAt, int(letter)), true
			} else {
				letterAt = append(letterAt, -1)
			}
		}
		letterAt = append(letterAt, -1)
	}
	t.Len = int64(len(letterAt))
	t.Starts = append(t.Starts, t.Len)
	var identity [256]byte
	for c := range identity {
		if identity[c] = byte(c); occurs[c] || alphabet == index.DNA && strings.ContainsRune("ACGT", rune(c)) {
			t.Letters = append(t.Letters, byte(c))
		}
	}
	for 1<<t.Bits < len(t.Letters) {
		t.Bits++
	}
	codes := make([]byte, t.Len)
	for p, letter := range letterAt {
		if letter < 0 {
			continue
		}
		if codes[p] = byte(bytes.IndexByte(t.Letters, byte(letter))); p == 0 || letterAt[p-1] < 0 {
			t.Segments = append(t.Segments, index.Span{Start: int64(p)})
		}
		t.Segments[len(t.Segments)-1].End = int64(p + 1)
	}
	t.Packed = plainEncode(codes, &identity, t.Bits)
	return t
}

func fill(p *Packer, records [][]byte) error {
	p.AllowProtein()
	for _, record := range records {
		err := p.Begin()
		if p.alphabet == index.Bytes {
			err = errors.Join(err, p.Bytes(bytes.NewReader(record), 0))
		} else if n, _, failed := p.Letters(record); n < len(record) {
			return errors.Join(failed, errors.New("a letter was not taken"))
		}
		if err = errors.Join(err, p.End()); err != nil {
			return err
		}
	}
	return p.Close()
}

func checkText(t *testing.T, records [][]byte, given, alphabet index.Alphabet) {
	t.Helper()
	const limit = 1 << 28
	budget := mem.NewBudget(limit)
	p := New(given, budget)
	if err := fill(p, records); err != nil {
		t.Fatal(err)
	}
	got, _, err := p.Text(3)
	want := plainText(records, alphabet)
	if err != nil || !bytes.Equal(got.Packed, want.Packed) || !slices.Equal(got.Segments, want.Segments) {
		t.Fatalf("%v, %.40q: wrong symbols or segments, %v", alphabet, records, err)
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(), cmpopts.IgnoreFields(want, "Packed", "Segments")); diff != "" {
		t.Fatalf("%v, %.40q: %s", alphabet, records, diff)
	}
	if used, size := limit-budget.Left(), len(got.Packed)+16*len(got.Segments)+8*len(got.Starts); used != int64(size) {
		t.Errorf("%d bytes are charged for a text of %d", used, size)
	}
	if p.Free(); budget.Left() != limit {
		t.Errorf("%d bytes are still charged", limit-budget.Left())
	}
}

func allBytes() string {
	all := make([]byte, 256)
	for c := range all {
		all[c] = byte(c)
	}
	return string(all)
}

func TestTextFollowsItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for alphabet, letters := range map[index.Alphabet]string{
		index.DNA:     "ACGTUacgtuNnRYKMSWBDHVrykmswbdhvXx*-.",
		index.Protein: "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*-.",
		index.Bytes:   allBytes(),
	} {
		for round := range 200 {
			some := string(randomText(random, 1<<random.IntN(12), letters))
			records := make([][]byte, 1+random.IntN(4))
			for i := range records {
				if records[i] = randomText(random, random.IntN(1<<random.IntN(11)), some); round%50 == 0 {
					records[i] = randomText(random, stageSize-2+random.IntN(4), some)
				}
			}
			checkText(t, records, alphabet, alphabet)
		}
	}
}

func TestNarrowingOnThreads(t *testing.T) {
	text := randomText(rand.New(rand.NewPCG(4, 4)), 2*minShare+13, "bcdfg")
	checkText(t, [][]byte{text, []byte("a")}, index.Bytes, index.Bytes)
}

func TestAlphabetIsChosenFromEnoughLetters(t *testing.T) {
	dna := randomText(rand.New(rand.NewPCG(5, 5)), 300_000, "ACGTacgt")
	const protein = "MKVILLFVLAVFTVFVSSRGIPPEEQSQFLEFQDKFNKKYSHEEY"
	checkText(t, [][]byte{slices.Concat(bytes.Repeat([]byte("N"), 40_000), dna, []byte("NNRA")), dna[:99]}, 0, index.DNA)
	checkText(t, [][]byte{[]byte(strings.Repeat("GAGAGT", 50_000) + protein)}, 0, index.Protein)
	for text, alphabet := range map[string]index.Alphabet{
		"": index.DNA, "NNNN": index.DNA, "acgu": index.DNA, "ACGTRYKMSWBDHVN": index.DNA, "MKV": index.Protein, protein: index.Protein,
	} {
		checkText(t, [][]byte{[]byte(text)}, 0, alphabet)
	}
	if err := fill(New(0, mem.NewBudget(1<<20)), [][]byte{[]byte("ACGTACGTEACGT")}); !errors.Is(err, ErrMixed) {
		t.Errorf("DNA with one E: %v", err)
	}
}

func TestLimitOfPositions(t *testing.T) {
	for _, alphabet := range []index.Alphabet{index.DNA, index.Protein, index.Bytes} {
		for length, want := range map[int]error{9: nil, 10: ErrTooLong} {
			p := New(alphabet, mem.NewBudget(1<<20))
			p.limit = 10
			if err := fill(p, [][]byte{bytes.Repeat([]byte("A"), length)}); !errors.Is(err, want) {
				t.Errorf("%v, %d letters and a break within 10: %v", alphabet, length, err)
			}
		}
	}
}
