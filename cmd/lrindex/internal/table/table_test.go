package table

import (
	"io"
	"iter"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func join(parts iter.Seq[[]byte]) (line []byte, err error) {
	for part := range parts {
		line = append(line, part...)
	}
	return line, nil
}

func readLines(r io.Reader) (lines []string, err error) {
	f, err := Open(r, "f", Options{Long: join})
	for err == nil {
		var line []byte
		if line, err = f.Next(); err == nil {
			lines = append(lines, string(line))
		}
	}
	return lines, err
}

func TestLinesAroundTheBuffersSize(t *testing.T) {
	for _, size := range []int{BufferSize - 1, BufferSize, BufferSize + 1, 2 * BufferSize} {
		long := strings.Repeat("x", size)
		for _, want := range [][]string{{long}, {"a", long, "", "b"}} {
			for _, end := range []string{"", "\n", "\r\n"} {
				if got, err := readLines(strings.NewReader(strings.Join(want, "\n") + end)); err != io.EOF || !slices.Equal(got, want) {
					t.Errorf("%d bytes and %q: got %d lines for %d, and %v", size, end, len(got), len(want), err)
				}
			}
		}
		cut := io.MultiReader(strings.NewReader("a\n"+long), iotest.ErrReader(io.ErrClosedPipe))
		if got, err := readLines(cut); len(got) != 1 || err == io.EOF {
			t.Errorf("%d bytes and an error: got %d lines, and %v", size, len(got), err)
		}
	}
}

func cellsOf(line string, separator byte) (cells []string) {
	for _, cell := range Split(nil, []byte(line), separator, len(line)+1) {
		cells = append(cells, string(Unquote(new([]byte), cell)))
	}
	return cells
}

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		line      string
		separator byte
		want      string
	}{
		{`a, "b,""c""" ,,5" d`, ',', `a|b,"c"||5" d`},
		{"\"a\t b\"\t", '\t', `"a|b"|`},
		{" a \t\"b c\"  d ", Blanks, "a|b c|d"},
	} {
		if got := strings.Join(cellsOf(c.line, c.separator), "|"); got != c.want {
			t.Errorf("%q: got %q, want %q", c.line, got, c.want)
		}
	}
}

// FuzzTable checks that lines do not depend on how the bytes arrive, and that any
// line comes back from being quoted as a cell.
func FuzzTable(f *testing.F) {
	f.Add("\n\ufeffa,\"b\"\"\"\r\nc\td\r", byte(','))
	f.Fuzz(func(t *testing.T, text string, separator byte) {
		lines, err := readLines(strings.NewReader(text))
		if slow, slowErr := readLines(iotest.OneByteReader(strings.NewReader(text))); err == io.EOF && slowErr == io.EOF && !slices.Equal(lines, slow) {
			t.Errorf("at once: %q; by bytes: %q", lines, slow)
		}
		for _, line := range lines {
			cellsOf(line, separator)
			want := []string{strings.TrimSpace(line), "x"}
			if got := cellsOf(`"`+strings.ReplaceAll(line, `"`, `""`)+`";x`, ';'); !slices.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	})
}
