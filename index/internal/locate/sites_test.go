package locate

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/index/internal/tier"
)

// eachKernel runs test on each tier that this CPU has and this package knows.
func eachKernel(t *testing.T, test func(t *testing.T)) {
	defer func() { kernels = tier.Best }()
	for kernels = range tier.Best + 1 {
		if name := [...]string{tier.Portable: "portable", tier.AVX2: "AVX2", tier.AVX512: "AVX-512"}[kernels]; name != "" {
			t.Run(name, test)
		}
	}
}

// A sample is a text in letters. A line end follows each record, and '-' is a
// break inside one.
type sample struct {
	Text
	letters string
	packed  codes
}

func newSample(alphabet Alphabet, symbols, letters string) *sample {
	s := &sample{Text: Text{Length: int64(len(letters)), Alphabet: alphabet, Letters: []byte(symbols), Bits: 1}, letters: letters}
	for 1<<s.Bits < len(symbols) {
		s.Bits++
	}
	numbers := make([]byte, len(letters))
	for i := range numbers {
		numbers[i] = byte(max(strings.IndexByte(symbols, letters[i]), 0))
	}
	s.Source, s.packed = s, packCodes(numbers, s.Bits)
	return s
}

func isBreak(c byte) bool { return c == '-' || c == '\n' }

func (s *sample) NextSegment(x int64) (Span, error) {
	for x < s.Length && isBreak(s.letters[x]) {
		x++
	}
	if x == s.Length {
		return Span{}, nil
	}
	segment := Span{x, x}
	for segment.Start > 0 && !isBreak(s.letters[segment.Start-1]) {
		segment.Start--
	}
	for !isBreak(s.letters[segment.End]) {
		segment.End++
	}
	return segment, nil
}

func (s *sample) Record(segment Span) (Span, error) {
	return Span{
		int64(strings.LastIndexByte(s.letters[:segment.Start], '\n') + 1),
		segment.End + int64(strings.IndexByte(s.letters[segment.End:], '\n')),
	}, nil
}

func (s *sample) ReadPacked(dst []byte, offset int64) error {
	size := packedSize(s.Length, s.Bits)
	copy(dst, s.packed.data[:size:size][offset:][:len(dst)])
	return nil
}

// iupac is the table of the IUPAC-IUB recommendation, with inosine.
var iupac = [256]string{
	'A': "A", 'C': "C", 'G': "G", 'T': "T", 'U': "T", 'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT", 'K': "GT", 'M': "AC",
	'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGT", 'I': "ACGT",
}

var complementOf = [256]byte{'A': 'T', 'C': 'G', 'G': 'C', 'T': 'A'}

func reverseComplement(bases []byte) []byte {
	other := make([]byte, len(bases))
	for i, base := range bases {
		other[len(other)-1-i] = complementOf[base]
	}
	return other
}

func (s *sample) matches(letter, symbol byte) bool {
	if s.Alphabet == DNA {
		return strings.IndexByte(iupac[letter], symbol) >= 0
	}
	return letter == symbol || s.Alphabet == Protein && letter == 'X'
}

// A trial is a search of a sample. Its patterns are in upper case.
type trial struct {
	*sample
	patterns    []string
	mismatches  int
	bothStrands bool
	circular    bool
	pam5, pam   string
	anchors     map[int]int // of some patterns
}

// bruteForce finds the sites by their definition.
func (t *trial) bruteForce() (sites []Site) {
	first := 0
	for record := range strings.SplitSeq(t.letters, "\n") {
		text := record
		if t.circular {
			text += record
		}
		for x := range len(record) {
			for query, pattern := range t.patterns {
				length := len(t.pam5) + len(pattern) + len(t.pam)
				if length > len(record) || x+length > len(text) {
					continue
				}
				for _, reverse := range []bool{false, true} {
					if n := t.differences(query, text[x:x+length], reverse); n <= t.mismatches && (t.bothStrands || !reverse) {
						sites = append(sites, Site{int64(first + x), int32(query), uint8(n), reverse})
					}
				}
			}
		}
		first += len(record) + 1
	}
	return sites
}

// differences gives any count above the trial's for a place that is no site.
func (t *trial) differences(query int, place string, reverse bool) (n int) {
	pattern := t.patterns[query]
	for i := 0; i < len(place) && n <= t.mismatches; i++ {
		symbol := place[i]
		if reverse {
			symbol = place[len(place)-1-i]
		}
		if isBreak(symbol) {
			return MaxMismatches + 1
		}
		if reverse {
			symbol = complementOf[symbol]
		}
		var letter byte
		mustMatch := true
		switch j := i - len(t.pam5); {
		case j < 0:
			letter = t.pam5[i]
		case j >= len(pattern):
			letter = t.pam[j-len(pattern)]
		default:
			letter, mustMatch = pattern[j], len(pattern)-j <= t.anchors[query]
		}
		if !t.matches(letter, symbol) {
			if n++; mustMatch {
				return MaxMismatches + 1
			}
		}
	}
	return n
}

func (t *trial) batch(test *testing.T) *Batch {
	b := NewBatch(t.Text)
	if err := b.SetPAMs(t.pam5, t.pam); err != nil {
		test.Fatal(err)
	}
	for i, pattern := range t.patterns {
		var err error
		b.SetAnchor(int32(t.anchors[i]))
		switch start := int64(strings.Index(t.letters, pattern)); {
		case start >= 0 && i%2 == 0:
			err = b.AddRegion(Span{start, start + int64(len(pattern))}, t.bothStrands)
		case t.Alphabet != Bytes && i%3 == 0:
			err = b.AddPattern(strings.ToLower(pattern), t.bothStrands)
		default:
			err = b.AddPattern(pattern, t.bothStrands)
		}
		if err != nil {
			test.Fatal(err)
		}
	}
	return b
}

// randomTrial returns a text that is rich in copies, palindromes, tandem runs,
// breaks and short records, and patterns that are near its parts.
func randomTrial(r *rand.Rand) *trial {
	alphabet, symbols := DNA, "ACGT"
	switch r.IntN(6) {
	case 0:
		alphabet, symbols = Protein, "ACDEFGHIKLMNPQRSTVWY"[:1+r.IntN(20)]
	case 1:
		all := make([]byte, 1+r.IntN(200)>>r.IntN(6))
		for i := range all {
			all[i] = byte('0' + i)
		}
		alphabet, symbols = Bytes, string(all)
	}
	text := []byte{symbols[0]}
	for size := 1 + r.IntN(3000>>r.IntN(5)); len(text) < size; {
		length, from := 1+r.IntN(10<<r.IntN(5)), r.IntN(len(text))
		earlier := bytes.Clone(text[from:min(from+length, len(text))])
		switch last := text[max(0, len(text)-length):]; r.IntN(8) {
		case 0, 1:
			earlier[r.IntN(len(earlier))] = symbols[r.IntN(len(symbols))]
			text = append(text, earlier...)
		case 2:
			if alphabet == DNA && !bytes.ContainsAny(last, "-\n") {
				text = append(text, reverseComplement(last)...)
			}
		case 3:
			unit := earlier[:min(1+r.IntN(5), len(earlier))]
			text = append(text, bytes.Repeat(unit, length/len(unit))...)
		case 4:
			text = append(text, []string{"-", "\n", "\n", "\n\n", "-\n", "\n-", strings.Repeat("-", length)}[r.IntN(7)]...)
		default:
			for range length {
				text = append(text, symbols[r.IntN(len(symbols))])
			}
		}
	}
	t := &trial{sample: newSample(alphabet, symbols, string(text)+"\n"), circular: r.IntN(3) == 0}
	t.mismatches, t.bothStrands = r.IntN(MaxMismatches+1)>>r.IntN(2), alphabet == DNA && r.IntN(4) > 0
	for range 1 + r.IntN(8) {
		t.patterns = append(t.patterns, t.randomPattern(r))
	}
	if r.IntN(2) == 0 {
		t.fixSomePositions(r)
	}
	return t
}

// fixSomePositions gives anchors to some patterns. On DNA it may also cut the ends
// off the first, as the PAMs of all.
func (t *trial) fixSomePositions(r *rand.Rand) {
	t.anchors = map[int]int{}
	for i := range t.patterns {
		t.anchors[i] = r.IntN(2) * r.IntN(5<<r.IntN(5))
	}
	if t.Alphabet == DNA {
		first := t.patterns[0]
		before := min(r.IntN(2)*r.IntN(5<<r.IntN(2)), len(first)-1)
		end := max(len(first)-r.IntN(4<<r.IntN(2)), before+1)
		t.pam5, t.patterns[0], t.pam = first[:before], first[before:end], first[end:]
	}
}

// randomPattern changes a few letters of a part of a record, which may cross its
// end or go round it more than once.
func (t *trial) randomPattern(r *rand.Rand) string {
	x := r.Int64N(t.Length)
	record, _ := t.Record(Span{x, x})
	pattern := make([]byte, 1+r.IntN(12<<r.IntN(5)))
	if r.IntN(3) == 0 {
		x = max(record.Start, record.End-r.Int64N(int64(len(pattern))+1))
	}
	for i := range pattern {
		if x >= record.End {
			x = record.Start
		}
		if pattern[i], x = t.letters[x], x+1; isBreak(pattern[i]) {
			pattern[i] = t.Letters[0] // which is how a break is stored
		}
	}
	if t.Alphabet == DNA && r.IntN(2) == 0 {
		pattern = reverseComplement(pattern)
	}
	others := [...]string{Bytes: string(t.Letters) + "!!", DNA: "ACGTACGTURYSWKMBDHVNNNI", Protein: string(t.Letters) + "XXXZ"}[t.Alphabet]
	for range r.IntN(2*t.mismatches+3) * r.IntN(3) {
		pattern[r.IntN(len(pattern))] = others[r.IntN(len(others))]
	}
	return string(pattern)
}

// methods are the ways to give the probes of a search to its filters.
var methods = map[string]func(*rand.Rand, *Search){
	"planned": func(_ *rand.Rand, s *Search) {
		s.text.Length <<= 20 // so that a table may be worth building
		s.plan(context.Background())
		s.text.Length >>= 20
	},
	"scan": func(_ *rand.Rand, s *Search) {
		for i := range s.probes {
			s.scan.add(&s.text, uint32(i), &s.probes[i])
		}
	},
	"seeds":      func(r *rand.Rand, s *Search) { planAtRandom(r, s, coreSource{}) },
	"fixed ends": func(r *rand.Rand, s *Search) { planAtRandom(r, s, coreSource{fixedEnd: true}) },
	"gates": func(r *rand.Rand, s *Search) {
		for _, g := range s.gates {
			planAtRandom(r, s, coreSource{gate: g})
		}
	},
}

// planAtRandom gives a table to every probe that has a core from the source.
func planAtRandom(r *rand.Rand, s *Search, from coreSource) {
	for groups := s.groups(context.Background(), from); len(groups) > 0; {
		n, all := 1+r.IntN(len(groups)), from.layouts(s.mismatches, groups[0].core, s.text.Bits)
		if all == nil { // too short for seeds
			for _, i := range groups[0].probes {
				s.scan.add(&s.text, i, &s.probes[i])
			}
			groups = groups[1:]
			continue
		}
		var probes []uint32
		for _, g := range groups[:n] {
			probes = append(probes, g.probes...)
		}
		s.tables, groups = append(s.tables, newSeedTable(context.Background(), s, all[r.IntN(len(all))], probes)), groups[n:]
	}
}

func collect(t *testing.T, s *Search, threads int) (sites []Site) {
	t.Helper()
	for site, err := range s.Sites(t.Context(), threads, noProgress) {
		if err != nil {
			t.Fatal(err)
		}
		sites = append(sites, site)
	}
	return sites
}

// check compares each method with brute force, after adjust has had its say.
func (t *trial) check(test *testing.T, r *rand.Rand, adjust func(*Search)) (sites int) {
	test.Helper()
	want := t.bruteForce()
	for _, name := range slices.Sorted(maps.Keys(methods)) {
		s := t.batch(test).unplanned(context.Background(), t.mismatches, t.circular)
		if name == "gates" && s.gates == nil || name == "fixed ends" && t.anchors == nil {
			continue
		}
		methods[name](r, s)
		adjust(s)
		if got := collect(test, s, 1+r.IntN(3)); !slices.Equal(got, want) {
			i := 0
			for i < min(len(got), len(want)) && got[i] == want[i] {
				i++
			}
			test.Fatalf("%s, %s: after %d sites, got %v, want %v", t, name, i, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
		}
	}
	return len(want)
}

func (t *trial) String() string {
	return fmt.Sprintf("%.200q in %.500q with %d mismatches, both strands %t, circular %t, PAMs %q and %q, anchors %v",
		t.patterns, t.letters, t.mismatches, t.bothStrands, t.circular, t.pam5, t.pam, t.anchors)
}

func TestSitesAgainstBruteForce(t *testing.T) {
	rounds := 250
	if testing.Short() {
		rounds /= 12
	}
	eachKernel(t, func(t *testing.T) {
		sites := 0
		for seed := range uint64(rounds) {
			r := rand.New(rand.NewPCG(seed, 14))
			sites += randomTrial(r).check(t, r, func(s *Search) {
				if r.IntN(2) == 0 {
					s.chunk = 30 + r.Int64N(300)
				}
				if r.IntN(4) == 0 && s.text.Length < 500 {
					s.room = r.IntN(200)
				}
			})
		}
		if sites < 20*rounds {
			t.Errorf("only %d sites were compared", sites)
		}
	})
}

func randomBases(r *rand.Rand, n int) string {
	bases := make([]byte, n)
	for i := range bases {
		bases[i] = "ACGT"[r.IntN(4)]
	}
	return string(bases)
}

// The patterns start at each position around the end of a window and of a round
// of lookups.
func TestSitesAcrossWindows(t *testing.T) {
	r, step := rand.New(rand.NewPCG(1, 14)), 1
	if testing.Short() {
		step = 11
	}
	text := newSample(DNA, "ACGT", randomBases(r, widestWindow+3000)+"\n")
	eachKernel(t, func(t *testing.T) {
		trial := &trial{sample: text, mismatches: 1}
		for _, end := range []int{lookupsAtOnce, widestWindow} {
			for x := end - 21; x <= end+1; x += step {
				trial.patterns = append(trial.patterns, text.letters[x:x+20])
			}
		}
		trial.check(t, r, func(*Search) {})
	})
}

// The gate passes several rounds of lookups in a window, and its guides differ in
// length.
func TestGuidesAcrossWindows(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 14))
	bases := []byte(randomBases(r, widestWindow+3000))
	trial := &trial{mismatches: 1, bothStrands: true, pam: "NR"}
	for i, end := range []int{2 * lookupsAtOnce, widestWindow - 30, widestWindow - 1, widestWindow + 9, widestWindow + 19, widestWindow + 50} {
		bases[end+1] = 'G'
		trial.patterns = append(trial.patterns, string(bases[end-17-4*i:end]))
	}
	trial.sample = newSample(DNA, "ACGT", string(bases)+"\n")
	eachKernel(t, func(t *testing.T) {
		if sites := trial.check(t, r, func(*Search) {}); sites < len(trial.patterns) {
			t.Errorf("only %d sites", sites)
		}
	})
}

// The filters look only so far into a probe, and long exact probes take Two-Way.
func TestLongPatterns(t *testing.T) {
	if testing.Short() {
		t.Skip("brute force is slow on these")
	}
	r := rand.New(rand.NewPCG(2, 14))
	unit, run := randomBases(r, 2*reach+100), strings.Repeat("ACG", reach/3+20)
	text := newSample(DNA, "ACGT", unit+unit[:1500]+"T"+unit[1501:]+"\n"+run+"T"+run+"\n")
	ns := strings.Repeat("N", reach-30)
	eachKernel(t, func(t *testing.T) {
		for mismatches := range 2 {
			patterns := []string{unit, run[:reach+9], ns + unit[50:90], ns + ns[:60] + unit[70:90], unit[:30] + ns + unit[reach:], run[300:] + run[:400]}
			trial := &trial{sample: text, patterns: patterns, mismatches: mismatches, bothStrands: true, circular: true}
			trial.check(t, r, func(*Search) {})
			trial.patterns, trial.pam, trial.anchors = patterns[:2], "NH", map[int]int{0: reach, 1: 5}
			trial.check(t, r, func(*Search) {})
		}
	})
}

// What Two-Way learnt in one chunk says nothing of the next.
func TestLongExactPatternInManyChunks(t *testing.T) {
	run := strings.Repeat("AC", 1000)
	trial := &trial{sample: newSample(DNA, "ACGT", run+"\n"), patterns: []string{run[:1100]}}
	trial.check(t, rand.New(rand.NewPCG(4, 14)), func(s *Search) { s.chunk = 100 })
}

// One bucket has more seeds than a list of pairs holds.
func TestManyEqualPatterns(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 14))
	text := newSample(DNA, "ACGT", randomBases(r, 24)+"\n")
	eachKernel(t, func(t *testing.T) {
		(&trial{sample: text, patterns: slices.Repeat([]string{text.letters[2:22]}, pairsAtOnce+77)}).check(t, r, func(*Search) {})
	})
}
