package seqfile

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/lrindex/lrindex/builder/input"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/index"
)

// A format is the sniffer's finding.
type format struct {
	name    string
	read    func(*parser) error // for text formats
	warning error
}

const (
	formatBytes  = "bytes"
	formatTwoBit = "2bit"
)

var (
	plainBytes  = format{name: formatBytes}
	unlikeFASTA = format{name: formatBytes, warning: errors.New("a line starts with '>', but no sequence follows it, so the file is read as bytes")}
	fasta       = format{name: "FASTA", read: (*parser).readFASTA}
	fastq       = format{name: "FASTQ", read: (*parser).readFASTQ}
	genBank     = format{name: "GenBank", read: func(p *parser) error { return p.readFlatFile(genBankDialect) }}
	embl        = format{name: "EMBL", read: func(p *parser) error { return p.readFlatFile(emblDialect) }}
	gff3        = format{name: "GFF3", read: (*parser).readGFF3}
	gfa         = format{name: "GFA", read: (*parser).readGFA}
	bare        = format{name: "bare sequence", read: (*parser).readBare}
)

// maxTitleLines is how many lines, other than comments, may stand above the
// first record.
const maxTitleLines = 10

// sniff finds the format from the head of a file, which may be the whole of it.
func sniff(file string, head []byte, whole bool, alphabet index.Alphabet) (format, error) {
	if alphabet == index.Bytes {
		return plainBytes, nil
	}
	if twoBitOrder(head) != nil {
		return format{name: formatTwoBit}, nil
	}
	if what := input.Identify(head); what != "" {
		return format{}, option.Errorf("this is %s%s", what, bytesHint)
	}
	text := make([]byte, len(head)+len(head)/2+2*utf8.UTFMax) // UTF-16 grows by at most half.
	n, err := readFull(decode(bytes.NewReader(head)), text)
	if err != nil && err != io.EOF {
		return format{}, err
	}
	if text = bytes.TrimLeft(text[:n], " \t\n"); len(text) == 0 && whole {
		return format{}, option.Errorf("the file is empty but for white space%s", bytesHint)
	}
	f, err := sniffText(text, whole, alphabet != 0)
	if f.name == formatBytes {
		f.warning = cmp.Or(standInWarning(text, whole), f.warning, misnamedWarning(file, text))
	}
	return f, err
}

// sniffText is sniff for a head that has been decoded. told is whether the user
// has said that the file holds sequence.
func sniffText(text []byte, whole, told bool) (format, error) {
	switch {
	case isFASTQ(text, told):
		return fastq, nil
	case isGFF3(text, whole):
		return gff3, nil
	case isGFA(text):
		return gfa, nil
	}
	if above, _ := cutAtHeader(text[:min(len(text), sampleSize)]); fastqRecord().Match(above) {
		return format{}, option.Errorf("there is text above what looks like FASTQ; remove it%s", bytesHint)
	}
	if f, err := sniffFlatFile(text); f.name != "" || err != nil {
		return f, err
	}
	return sniffFASTA(text, whole, told)
}

var fastqRecord = lazyPattern(`\n@.*\n[ACGTNacgtn]{12,}\n\+`)

// lazyPattern compiles on first use, so that a query does not pay for it.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// isFASTQ reports whether text starts with '@', and goes on with DNA or has a
// '+' for its third line.
func isFASTQ(text []byte, told bool) bool {
	text, ok := bytes.CutPrefix(afterNotes(text), []byte("@"))
	if !ok || told {
		return ok
	}
	_, text, _ = bytes.Cut(text, []byte("\n"))
	sequence, _, found := bytes.Cut(append([]byte("\n"), text...), []byte("\n+"))
	s := takeSample(sequence)
	return s.isDNA() || found && !s.isProse() && (s.lines <= 1 || s.isPlausible())
}

// afterNotes returns text from its first line that is neither blank nor a comment.
func afterNotes(text []byte) []byte {
	for {
		if text = bytes.TrimLeft(text, " \t\n"); len(text) == 0 || !isComment(text[0]) {
			return text
		}
		_, text, _ = bytes.Cut(text, []byte("\n"))
	}
}

// sniffFlatFile looks for the first line of a GenBank or EMBL entry. Its keyword
// is not enough: it must state a length, or be followed by another keyword.
func sniffFlatFile(text []byte) (format, error) {
	text, _ = cutAtHeader(afterNotes(text))
	titles := 0
	for line := range bytes.Lines(text) {
		text, line = text[len(line):], bytes.TrimSpace(line)
		var f format
		var second []string
		switch {
		case len(line) == 0:
			continue
		case bytes.HasPrefix(line, []byte("LOCUS ")), bytes.HasPrefix(line, []byte("LOCUS\t")):
			f, second = genBank, []string{"DEFINITION", "ACCESSION", "FEATURES", "ORIGIN"}
		case bytes.HasPrefix(line, []byte("ID   ")):
			f, second = embl, []string{"XX", "AC   ", "SQ   "}
		}
		follows := func(keyword string) bool { return bytes.HasPrefix(text, []byte(keyword)) }
		switch {
		case f.name == "" || !statedLength().Match(line) && !slices.ContainsFunc(second, follows):
			titles++
		case titles > maxTitleLines:
			return format{}, option.Errorf("there are %d lines of text above the first %s entry; remove them%s", titles, f.name, bytesHint)
		default:
			return f, nil
		}
	}
	return format{}, nil
}

// sniffFASTA tells FASTA from other text that has a line starting with '>'.
func sniffFASTA(text []byte, whole, told bool) (format, error) {
	above, records := cutAtHeader(text)
	title := takeSample(above)
	if len(records) == 0 {
		return sniffHeadless(title, whole, told), nil
	}
	body := takeSample(records)
	switch {
	case title.isDNA() && title.Letters() >= minEvidence, title.isUnbroken():
		return format{}, option.Errorf("there is sequence above the first header; give it a header of its own, or remove it%s", bytesHint)
	case len(above) == 0 && body.strange() > 0:
		return fasta, nil // The parser will point at the character.
	case title.lines == 0 && (told || !body.isProse()):
		if len(above) > 0 && !told && !body.isPlausible() {
			return unlikeFASTA, nil
		}
		return fasta, nil
	case len(above) == 0:
		return format{}, option.Errorf("it starts with '>' like FASTA, but goes on like ordinary text%s%s",
			option.Advice("; if it is protein use %v", option.Protein), bytesHint)
	case !told && !body.isConvincing() && (title.lines > maxTitleLines || bytes.IndexByte(text, 0) >= 0):
		return plainBytes, nil
	case !told && !body.isConvincing():
		return unlikeFASTA, nil
	case title.lines > maxTitleLines:
		return format{}, option.Errorf("there are %d lines of text above the first FASTA header; remove them%s", title.lines, bytesHint)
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
		return format{name: formatBytes, warning: option.Errorf("this looks like DNA with no header, and is read as bytes, with its case and line ends; "+
			"to read it as one DNA record, use %v", option.DNA)}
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
