package input

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

func wide(text string, order binary.AppendByteOrder, size int) (file []byte) {
	if size == 4 {
		for _, r := range text {
			file = order.AppendUint32(file, uint32(r))
		}
		return file
	}
	for _, unit := range utf16.Encode([]rune(text)) {
		file = order.AppendUint16(file, unit)
	}
	return file
}

// checkText reads the file whole, from single bytes, and into single bytes.
func checkText(t *testing.T, file []byte, want string) {
	t.Helper()
	for _, r := range []io.Reader{
		Text(bytes.NewReader(file)),
		Text(iotest.OneByteReader(bytes.NewReader(file))),
		iotest.OneByteReader(Text(iotest.DataErrReader(bytes.NewReader(file)))),
	} {
		if got, err := io.ReadAll(r); err != nil || string(got) != want {
			t.Errorf("%q: got %q, %v; want %q", file, got, err, want)
		}
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	const clean = ">é 𝄞\nAC\n\nGT\n"
	for _, end := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll(clean, "\n", end)
		checkText(t, []byte(text), clean)
		checkText(t, []byte("\ufeff"+text+"\ufeff"+text), clean+clean)
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			checkText(t, wide(text, order, 2), clean)
			checkText(t, wide("\ufeff"+text+"\ufeff"+text, order, 2), clean+clean)
			checkText(t, wide("\ufeff"+text, order, 4), clean)
		}
	}
}

func FuzzText(f *testing.F) {
	for _, seed := range []string{"", "\r\r\n\n\r", "caf\xe9 \xef\xbb", "\xef\xef\xbb\xbf\xbb\xbf", "\r\ufeff\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = "##" + text // Two ASCII bytes rule out the wide encodings.
		want := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.ReplaceAll(text, "\ufeff", ""))
		checkText(t, []byte(text), want)
	})
}
