package reader_test

import (
	"bytes"
	"encoding/hex"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/lrindex/lrindex/builder"
)

func TestTinyIndexOfTheFormatDocument(t *testing.T) {
	document, err := os.ReadFile("../format.md")
	insist(t, err)
	var listed []byte
	for _, row := range regexp.MustCompile(`(?m)^([0-9a-f]{4}) ((?: [0-9a-f]{2})*)`).FindAllStringSubmatch(string(document), -1) {
		offset, err := strconv.ParseInt(row[1], 16, 0)
		insist(t, err)
		data, err := hex.DecodeString(strings.ReplaceAll(row[2], " ", ""))
		insist(t, err)
		listed = append(append(listed, make([]byte, int(offset)-len(listed))...), data...)
	}
	built, _, err := builder.BuildBytes(t.Context(), "s.txt", []byte(paperText), builder.Options{})
	insist(t, err)
	if !bytes.Equal(built, listed) {
		t.Errorf("built\n%s\nbut format.md lists\n%s", hex.Dump(built), hex.Dump(listed))
	}
}
