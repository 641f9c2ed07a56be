package reader_test

import (
	"slices"
	"strings"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/index"
	"github.com/lrindex/lrindex/reader"
)

// A truth is what brute force finds in a golden input, from the definitions.
// Its positions are those of the text: the records end to end, each followed by
// a break.
type truth struct {
	names   []string
	records []reader.Span
	letters []byte // with N or X for each break
	options builder.Options

	symbols []int         // -1 for a break; with both strands, the reverse complement follows
	llr     []int64       // the length of the LLR at each position of symbols
	copies  [][]int       // the starts of all its occurrences, ascending, if exact
	useful  []reader.Span // on the forward strand
}

// readTruth returns a truth that has only its text.
func readTruth(name string, input []byte, o builder.Options) *truth {
	t, alphabet := &truth{options: o}, o.Alphabet
	if alphabet == index.Bytes {
		t.addRecord(name, input, alphabet)
	} else {
		for _, record := range strings.Split(string(input), ">")[1:] {
			header, lines, _ := strings.Cut(record, "\n")
			t.addRecord(strings.Fields(header)[0], []byte(strings.ToUpper(strings.ReplaceAll(lines, "\n", ""))), alphabet)
		}
	}
	if o.BothStrands {
		complement := map[int]int{'A': 'T', 'C': 'G', 'G': 'C', 'T': 'A', -1: -1}
		for _, symbol := range slices.Backward(t.symbols) {
			t.symbols = append(t.symbols, complement[symbol])
		}
	}
	t.llr, t.copies = make([]int64, len(t.symbols)), make([][]int, len(t.symbols))
	return t
}

func findTruth(name string, input []byte, o builder.Options) *truth {
	t := readTruth(name, input, o)
	if o.Mismatches > 0 {
		t.compareAllPairs()
	} else {
		everywhere := make([]int, len(t.symbols))
		for i := range everywhere {
			everywhere[i] = i
		}
		t.extend(everywhere, 0)
	}
	t.findUseful()
	return t
}

func (t *truth) findUseful() {
	var reach int64
	for start := range int64(len(t.letters)) {
		if end := start + t.llr[start]; end > max(start, reach) {
			t.useful, reach = append(t.useful, reader.Span{Start: start, End: end}), end
		}
	}
}

func (t *truth) addRecord(name string, letters []byte, alphabet index.Alphabet) {
	start := int64(len(t.letters))
	t.names, t.records = append(t.names, name), append(t.records, reader.Span{Start: start, End: start + int64(len(letters))})
	for _, c := range letters {
		symbol := int(c)
		switch {
		case alphabet == index.DNA && c == 'U':
			c, symbol = 'T', 'T'
		case alphabet == index.DNA && !strings.ContainsRune("ACGT", rune(c)):
			c, symbol = 'N', -1
		case alphabet == index.Protein && strings.ContainsRune("X*-.", rune(c)):
			c, symbol = 'X', -1
		}
		t.letters, t.symbols = append(t.letters, c), append(t.symbols, symbol)
	}
	t.letters, t.symbols = append(t.letters, 0), append(t.symbols, -1)
}

// extend takes all occurrences of a repeat of the given length, and tries each
// symbol that follows one.
func (t *truth) extend(starts []int, length int) {
	bySymbol := map[int][]int{}
	for _, start := range starts {
		t.llr[start], t.copies[start] = int64(length), starts
		if at := start + length; at < len(t.symbols) && t.symbols[at] >= 0 {
			bySymbol[t.symbols[at]] = append(bySymbol[t.symbols[at]], start)
		}
	}
	for _, longer := range bySymbol {
		if len(longer) > 1 {
			t.extend(longer, length+1)
		}
	}
}

// compareAllPairs finds the LLRs with mismatches, on the forward strand.
func (t *truth) compareAllPairs() {
	for start := range t.letters {
		t.llr[start] = t.longestIn(start, t.symbols, start)
	}
}

// longestIn tries a start against each place of symbols but one, and goes on until
// a break, or one mismatch too many. It returns 0 for less than the minimum length.
func (t *truth) longestIn(start int, symbols []int, except int) (longest int64) {
	own := t.symbols[start:]
	for at := range symbols {
		other, length, spare := symbols[at:], 0, t.options.Mismatches
		for ; at != except && length < len(other) && own[length] >= 0 && other[length] >= 0; length++ {
			if own[length] != other[length] {
				if spare--; spare < 0 {
					break
				}
			}
		}
		if int64(length) >= t.options.MinLength {
			longest = max(longest, int64(length))
		}
	}
	return longest
}

// longestGolden bounds the repeats of the golden inputs.
const longestGolden = 400

// best returns the extreme spans among those that pick gives for each start at
// or before q's: the longest if sign is 1, the shortest if it is -1.
func (t *truth) best(q reader.Span, sign int64, pick func(start int64) (end int64, ok bool)) (spans []reader.Span) {
	var record int64
	for start := max(0, q.Start-longestGolden); start <= q.Start; start++ {
		end, ok := pick(start)
		if score := sign * (end - start); ok && (spans == nil || score > record) {
			spans, record = []reader.Span{{Start: start, End: end}}, score
		} else if ok && score == record {
			spans = append(spans, reader.Span{Start: start, End: end})
		}
	}
	return spans
}

func (t *truth) longest(q reader.Span) []reader.Span {
	return t.best(q, 1, func(start int64) (int64, bool) { return start + t.llr[start], start+t.llr[start] >= q.End })
}

func (t *truth) shortestUnique(q reader.Span) []reader.Span {
	var nextBreak int64 = -1
	return t.best(q, -1, func(start int64) (int64, bool) {
		for nextBreak = max(nextBreak, start); nextBreak <= q.End+longestGolden && t.symbols[nextBreak] >= 0; {
			nextBreak++
		}
		end := max(q.End, start+t.llr[start]+1, start+t.options.MinLength)
		return end, end <= nextBreak
	})
}

// A place is an occurrence in the text.
type place struct {
	reader.Span
	reverse bool
}

// otherCopy returns the count of a useful LLR, and its lowest other occurrence.
func (t *truth) otherCopy(s reader.Span) (int64, place) {
	starts := t.copies[s.Start]
	at, n := int64(starts[0]), int64(len(t.letters))
	if at == s.Start {
		at = int64(starts[1])
	}
	if at >= n {
		return int64(len(starts)), place{reader.Span{Start: 2*n - at - t.llr[s.Start], End: 2*n - at}, true}
	}
	return int64(len(starts)), place{reader.Span{Start: at, End: at + t.llr[s.Start]}, false}
}

// queries calls ask with intervals of several sizes all over each record.
func (t *truth) queries(ask func(record int, q reader.Span)) {
	sizes := []int64{1, 2, 1, 9, 1, 33, 64, 65}
	for i, r := range t.records {
		for x, k := r.Start, 0; x < r.End; x, k = x+int64(byEffort(131, 13, 1)), k+1 {
			ask(i, reader.Span{Start: x, End: min(x+sizes[k%len(sizes)], r.End)})
		}
	}
}
