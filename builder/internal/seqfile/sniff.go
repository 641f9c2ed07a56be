package seqfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/lrindex/lrindex/builder/input"
	"github.com/lrindex/lrindex/index"
)

// A format is the sniffer's finding.
type format struct {
	name    string
	read    func(*parser) error // for text formats
	warning string
}

const formatBytes = "bytes"

var (
	plainBytes = format{name: formatBytes}
	fasta      = format{name: "FASTA", read: (*parser).readFASTA}
	bare       = format{name: "bare sequence", read: (*parser).readBare}
)

// maxTitleLines is how many lines, other than comments, may stand above the
// first FASTA header.
const maxTitleLines = 10

// sniff finds the format from the head of a file, which may be the whole of it.
func sniff(head []byte, whole bool, alphabet index.Alphabet) (format, error) {
	if alphabet == index.Bytes {
		return plainBytes, nil
	}
	if what := input.Identify(head); what != "" {
		return format{}, fmt.Errorf("this is %s%s", what, bytesHint)
	}
	text := make([]byte, len(head)+len(head)/2+3) // UTF-16 grows by at most half.
	n, err := readFull(input.Text(bytes.NewReader(head)), text)
	if err != nil && err != io.EOF {
		return format{}, err
	}
	if text = bytes.TrimLeft(text[:n], " \t\n"); len(text) == 0 && whole {
		return format{}, errors.New("the file is empty but for white space" + bytesHint)
	}
	return sniffFASTA(text, whole, alphabet != 0)
}

// sniffFASTA tells FASTA from other text that has a line starting with '>'.
// told is whether the user has said that the file holds sequence.
func sniffFASTA(text []byte, whole, told bool) (format, error) {
	above, records := cutAtHeader(text)
	title := takeSample(above)
	if len(records) == 0 {
		return sniffHeadless(title, whole, told), nil
	}
	body := takeSample(records)
	switch {
	case title.isDNA() && title.Letters() >= minEvidence:
		return format{}, errors.New("there is sequence above the first header; give it a header of its own, or remove it" + bytesHint)
	case title.lines == 0 && (told || !body.isProse()):
		if len(above) > 0 && !told && !body.isPlausible() {
			return plainBytes, nil
		}
		return fasta, nil
	case len(above) == 0:
		return format{}, errors.New("it starts with '>' like FASTA, but goes on like ordinary text; if it is protein use --alphabet protein" + bytesHint)
	case !told && !body.isConvincing():
		return format{name: formatBytes, warning: "a line starts with '>', but no sequence follows it, so the file is read as bytes"}, nil
	case title.lines > maxTitleLines:
		return format{}, fmt.Errorf("there are %d lines of text above the first FASTA header; remove them%s", title.lines, bytesHint)
	}
	return fasta, nil
}

// sniffHeadless judges text in which no line starts with '>'.
func sniffHeadless(s *sample, whole, told bool) format {
	switch {
	case s.lines == 0 && !whole:
		return fasta // The header may follow the comments; if not, the parser says so.
	case told:
		return bare
	case s.isDNA():
		return format{name: formatBytes, warning: "this looks like DNA with no header, and is read as bytes, with its case and line ends; " +
			"to read it as one DNA record, use --alphabet dna"}
	}
	return plainBytes
}

// cutAtHeader cuts text before the first line that starts with '>'.
func cutAtHeader(text []byte) (above, records []byte) {
	n := 0
	for line := range bytes.Lines(text) {
		if bytes.HasPrefix(bytes.TrimLeft(line, " \t"), []byte(">")) {
			break
		}
		n += len(line)
	}
	return text[:n], text[n:]
}
