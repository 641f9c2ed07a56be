package region

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lrindex/lrindex/cmd/lrindex/internal/table"
)

func testCatalog() *catalog {
	return catalogOf("a", "b", "huge", "my file", "x=y", "5%25", "track", "1")
}

// transcript reads to the end, and lists rows, "!" errors, "!!" a final error
// and then "?" warnings.
func transcript(t testing.TB, r io.Reader, batch int) []string {
	return transcriptWith(t, r, testCatalog(), Options{}, batch)
}

// A shownCatalog is a catalog, or a type that embeds one.
type shownCatalog interface {
	Catalog
	show(Region) string
}

func transcriptWith(t testing.TB, r io.Reader, c shownCatalog, o Options, batch int) []string {
	var out, warnings []string
	o.Warn = func(m string) { warnings = append(warnings, "?"+m) }
	rd, err := NewReader(r, "in", c, o)
	for rows := make([]Region, batch); err == nil; {
		var n int
		n, err = rd.Read(rows)
		for _, row := range rows[:n] {
			if _, length, _ := c.Describe(row.Record); row.Start < 0 || row.Start >= row.End || row.End > length {
				t.Errorf("%s is not inside its record", c.show(row))
			}
			out = append(out, c.show(row))
		}
		if _, ok := errors.AsType[*Error](err); ok {
			out, err = append(out, "!"+err.Error()), nil
		}
	}
	if err != io.EOF {
		out = append(out, "!!"+err.Error())
	}
	return append(out, warnings...)
}

func checkFile(t *testing.T, file string, want ...string) {
	t.Helper()
	checkFileWith(t, testCatalog(), Options{}, file, want...)
}

func checkFileWith(t *testing.T, c shownCatalog, o Options, file string, want ...string) {
	t.Helper()
	got := transcriptWith(t, strings.NewReader(file), c, o, 3)
	ok := len(got) == len(want)
	for i := range want {
		ok = ok && matches(got[i], want[i])
	}
	if !ok {
		t.Errorf("%.200q:\n got %.300q\nwant %.300q", file, got, want)
	}
}

func gzipped(text string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	fmt.Fprint(w, text)
	w.Close()
	return out.String()
}

const cleanBED = "a\t0\t10\tone\nb\t99\t100\n"

func TestBEDForms(t *testing.T) {
	for _, file := range []string{
		cleanBED,
		gzipped(cleanBED[:9]) + gzipped(cleanBED[9:]),
		"\ufeffa\t0\t10\tone\r\nb\t99\t100\r\n",
		"a\t0\t10\tone\rb\t99\t100",
		"\xff\xfe" + strings.Join(strings.Split(cleanBED, ""), "\x00") + "\x00",
		"\n \na\t0\t10\tone\t5\t+\n\t\t\t\n\nb\t99\t100\t\n\n",
		"a\t0\t10\tone\t0\t+\t0\t10\t0,0,0\t3\t1,2,3,\t0,2,7,\nb\t99\t100\n",
		"a 0 10 one 0 + 0 10 0,0,0\nb 99 100\n",
		"a 0   10 one 5\n  b  99\t100\n",
		"a \t 0\t10 \t one \nb\t99\t100\u00a0\n",
		"a\t0 10 one\nb 99 100\n",
		"a 0 10\tone\t5\nb\t99 100\n",
		"browser position a:1-5\ntrack name=\"x y\"\n#a\t1\t2\na\t0\t10\tone\n# note\ntrack\nb\t99\t100\n",
		"chrom\tstart\tend\tname\n" + cleanBED,
		"#chrom\tchromStart\tchromEnd\n" + cleanBED,
		"# chr start end\nChr Start Stop\n" + cleanBED,
		"chr\tstart\tend\tname\tlength\na\t0\t10\tone\t10\nb\t99\t100\n",
		"a\t0.0\t1e1\t\"one\"\nb\t099\t1.00E+02\n",
	} {
		checkFile(t, file, "a 0 10 one", "b 99 100")
	}
	checkFile(t, "", "?in: the file is empty")
	checkFile(t, "huge\t007\t1.86e+08\nhuge\t1,000\t4294967297\n", "huge 7 186000000", "huge 1000 4294967297")
	checkFile(t, "track\t1\t2\nmy file\t1\t2\ttwo words\n", "track 1 2", "my file 1 2 two words")
	checkFile(t, "a\t1\t2\tcaf\xe9\n", "a 1 2 caf\xe9", "?in: line 1: a label is not UTF-8 … ") // No code page is guessed at.
	checkFile(t, "a\t5\t5\na\t0\t0\na\t5000\t5000\n", "a 4 6", "a 0 1", "a 4999 5000", "? … in 3 rows … ")
}

// The quick reader of BED takes over after the first rows, and must agree with the other.
func TestLaterRowsAreReadAsTheFirstAre(t *testing.T) {
	const rows = "a\t0\t10\tone\na\t5\t9\t\"two\"\nab\t1\t2\nb\t1\t2\nb\t1\t5001\nb 1 2\n#b\t1\t2\nb\t1e1\t20\nmy file\t1\t2\nb\t3\t2\nb\n"
	notes, first := strings.Repeat("#\n", evidenceRows), strings.Repeat("a\t0\t9\n", evidenceRows)
	want := transcript(t, strings.NewReader(notes+rows), 5)
	if got := transcript(t, strings.NewReader(first+rows), 5)[evidenceRows:]; !slices.Equal(got, want) || len(want) != 10 {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBadRowsLeaveTheRest(t *testing.T) {
	for row, cause := range map[string]string{
		"a\t9\t5":                    `the end 5 is before the start 9 ("a" has length 5000)`,
		"a\t9\t5001":                 `the end 5001 is past the end of "a", which has length 5000`,
		"chra\t1\t2":                 `there is no record named "chra"; did you mean "a"?`,
		"a\t-1\t5":                   `the start "-1" is negative`,
		"a\t1.5\t5":                  `the start "1.5" is not a whole number`,
		"a\t1\t0x10":                 `the end "0x10" is not a number`,
		"a\t1\t2.000":                `the end "2.000" is ambiguous … thousands`,
		"a\t1 200\t1 300":            `the start "1 200" is not a number`,
		"a\t\t5\t7":                  "the start is missing",
		"a\t5\t\t7 x":                "the end is missing",
		"\t1\t5\t7":                  "the record's name is missing",
		"a\t1\t18446744073709551618": "the end … too large",
	} {
		checkFile(t, cleanBED+row+"\n"+row+"\nb\t1\t2", "a 0 10 one", "b 99 100", "!in: line 3: "+cause, "!in: line 4: "+cause, "b 1 2")
		want := []string{"!in: line 1: " + cause, "b 1 2"}
		if row == "a\t9\t5" {
			want = append(want, "?in: column 3 of the first row is no end … --region-format")
		}
		checkFile(t, row+"\nb\t1\t2", want...)
	}
	checkFile(t, "a\t1\t2\nb\t1\n", "a 1 2", "!in: line 2: BED needs … ")
	checkFile(t, "a\t1\t2\nchrom\tstart\tend\n", "a 1 2", "!in: line 2: … not a number")
}

func TestFileOfRegionStrings(t *testing.T) {
	checkFile(t, "a:1,000-2,000\r\n\r\n# note\r\n b \r\n\"a:5\"\r\nmy file:2-3\r\na:0",
		"a 999 2000", "b 0 5000", "a 4 5", "my file 1 3", "!in: line 7: … 1-based")
	checkFile(t, "region\nc:1-2\na:1-2\n", "!in: line 2: there is no record … ", "a 0 2")
	checkFile(t, "a:1,000,000\na:1-2\n", "!in: line 1: … past the end", "a 0 2")
}

func TestEveryFormatIsDecoded(t *testing.T) {
	for _, clean := range []string{"a:5-6\n", "a\t4\t6\n", vcfHeader + "a\t5\t\tAC\tA\n", "##gff-version 3\n" + feature("a", "5", "6", ".")} {
		for _, file := range []string{
			gzipped(clean),
			"\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n\r\n"),
			strings.ReplaceAll(strings.TrimSuffix(clean, "\n"), "\n", "\r"),
			gzipped("\xfe\xff\x00" + strings.Join(strings.Split(clean, ""), "\x00")),
		} {
			checkFile(t, file, "a 4 6")
		}
	}
}

func TestMemoryDoesNotGrowWithTheFile(t *testing.T) {
	const size = 8 << 20
	for name, file := range map[string]string{
		"many rows":   strings.Repeat(cleanBED, size/len(cleanBED)),
		"a long line": "a\t1\t2\tx\t" + strings.Repeat("y", size),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		r, err := NewReader(strings.NewReader(file), "in", testCatalog(), Options{})
		for batch := make([]Region, 100); err == nil; {
			_, err = r.Read(batch)
		}
		if runtime.ReadMemStats(&after); err != io.EOF || after.TotalAlloc-before.TotalAlloc > size/8 {
			t.Errorf("%s: allocated %d bytes, %v", name, after.TotalAlloc-before.TotalAlloc, err)
		}
	}
}

func TestLinesHaveNoLimit(t *testing.T) {
	long, items := strings.Repeat("ACGT", table.BufferSize/2), strings.Repeat("K=v;", table.BufferSize/2)
	onHuge := func(row string) string { return "huge" + row[1:] }
	checkFile(t, "#"+long+"\na\t1\t2\tx\t"+long+"\na 3 4 y "+long, "a 1 2 x", "a 3 4 y")
	checkFile(t, "a\t1\t2\t"+long+"\nb\t1\t2\n", "!in: line 1: the label … ", "b 1 2")
	checkFile(t, vcfHeader+onHuge(variant("1", long, "A", "."))+variant("2", "A", long+",<DEL>", items+"SVLEN=9,5")+
		variant("3", "AC", "A", "."+strings.Repeat("\t0/1", table.BufferSize))+variant("x", "A", "C", "."),
		fmt.Sprintf("huge 0 %d v", len(long)), "a 1 7 v", "a 2 4 v", "!in: line 7: … ")
	checkFile(t, feature("a", "1", "2", items+"Note="+long+";ID=g"), "a 0 2 g")
}

func TestFilesThatAreNotRegions(t *testing.T) {
	checkFile(t, gzipped("BAM\x01"), "!!in: … a BAM file")
	checkFile(t, "PK\x03\x04", "!!in: … Office document")
	checkFile(t, ">a\nACGT\n", "!!in: line 1: this is a sequence file … ")
	checkFile(t, "a\t1\t2\tx\x00y\n", "!!in: line 1: there is a zero byte … ")
	folder, err := os.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer folder.Close()
	if got := transcript(t, folder, 1); len(got) != 1 || !matches(got[0], "!! … a folder") {
		t.Errorf("a folder: %q", got)
	}
}

func TestEndOfACompressedFile(t *testing.T) {
	cut := func(file string) string { return file[:len(file)-1] }
	checkFile(t, cut(gzipped("a\t1\t2\na\t1\t20")), "a 1 2", "!!in: the gzip stream is cut short … ")
	checkFile(t, cut(gzipped(feature("a", "1", "2", ".")+"##FASTA\n")), "a 0 2", "!! … cut short")
	checkFile(t, gzipped("a\t1\t2")+"\x00", "a 1 2", "?in: ignored 1 stray … ")
}

func TestRowsAreNotHeldBack(t *testing.T) {
	tooEarly := iotest.ErrReader(errors.New("read past the first row"))
	for _, line := range []string{"a\n", "b\t1\t2\r"} {
		asked := false
		r, err := NewReader(io.MultiReader(strings.NewReader(line), watched{tooEarly, &asked}), "in", testCatalog(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if n, err := r.Read(make([]Region, 8)); n != 1 || asked {
			t.Errorf("%q: %d rows, %v; waited for more: %v", line, n, err, asked)
		}
	}
}

// A watched reader notes that it was read.
type watched struct {
	io.Reader
	read *bool
}

func (w watched) Read(p []byte) (int, error) {
	*w.read = true
	return w.Reader.Read(p)
}

func TestRowsAllocateNothing(t *testing.T) {
	for _, rows := range []string{
		cleanBED, "a 1e1 20.0 \"x\"\nb 1 2\n", variant("5", "A", "<DEL>", "SVLEN=5"), feature("x%3Dy", "1", "2", "ID=a%20b"),
	} {
		c, batch := testCatalog(), make([]Region, 100)
		r, err := NewReader(strings.NewReader(strings.Repeat(rows, 2500)), "in", c, Options{})
		if err != nil {
			t.Fatal(err)
		}
		allocations := testing.AllocsPerRun(20, func() {
			if _, err := r.Read(batch); err != nil {
				t.Fatal(err)
			}
		})
		if allocations > 0 || c.lookups > 10 {
			t.Errorf("%q: %v allocations a batch, %d lookups", rows, allocations, c.lookups)
		}
	}
}

// fuzzFile checks that rows lie in their records, however the bytes arrive.
func fuzzFile(f *testing.F, header string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body string) {
		whole := transcript(t, strings.NewReader(header+body), 64)
		slow := transcript(t, iotest.OneByteReader(strings.NewReader(header+body)), 1)
		if len(whole) == 1 && strings.HasPrefix(whole[0], "!!") {
			return // What a foreign file is may not show in its first byte.
		}
		if fmt.Sprint(whole) != fmt.Sprint(slow) {
			t.Errorf("at once: %q; by bytes: %q", whole, slow)
		}
	})
}

func FuzzBED(f *testing.F) { fuzzFile(f, "a\t1\t2\n", cleanBED, "b 1e1 20.0 \"x\"\ntrack x\n") }

func FuzzVCF(f *testing.F) {
	fuzzFile(f, vcfHeader, variant("5", "A", "<DEL>,<INS>", "SVLEN=5,6"), variant("0", "N", "<*>", "END=9"))
}

func FuzzGFF(f *testing.F) {
	fuzzFile(f, "##gff-version 3\n", feature("x%3Dy", "1", "2", "ID=a%20b"), feature("a", "1", "2", `gene_id "g";`)+"##FASTA\n")
}

func FuzzDetect(f *testing.F) {
	fuzzFile(f, "\n\n", cleanBED, "a:1-5\n", "\"seqnames\",\"start\",\"end\",\"width\"\n\"1\",\"a\",1,2,2\n",
		"#bin\tchrom\tchromStart\tchromEnd\n1\ta\t1\t2", variant("5", "A", "C", "."), feature("a", "1", "2", "."))
}

func TestSkipUnknownSkipsNothingElse(t *testing.T) {
	skip := Options{SkipUnknown: true}
	checkFileWith(t, testCatalog(), skip, "c\t1\t2\na\t1\t5001\nd\t1\t2\nb\t1\t2\n", "!in: line 2: … past the end", "b 1 2")
	checkFileWith(t, testCatalog(), skip, "c:1-2\nd\na:5\n", "a 4 5")
	checkFileWith(t, testCatalog(), skip, "c\t5\nd\t7\na\t5\n", "a 4 5")
	checkFileWith(t, testCatalog(), skip, "c\t1\t2\ta\t5\t9\tsv\t.\t+\t-\n", "a 5 9 sv")
}
