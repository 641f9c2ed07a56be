package seqfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"unicode/utf8"

	"github.com/lrindex/lrindex/builder/internal/mem"
	"github.com/lrindex/lrindex/builder/internal/option"
	"github.com/lrindex/lrindex/builder/internal/pack"
	"github.com/lrindex/lrindex/index"
)

// A parser reads one file. It has what the formats share: records, their names
// and lines of sequence.
type parser struct {
	*loader
	scanner
	file   string
	prefix string // of every name, for Options.PrefixNames

	// The current record.
	inRecord bool
	name     []byte
	sink     *pack.Packer // where its letters go: the loader's packer, or its discard
	start    int64        // its first position there
}

// prefixMark stands between a file's stem and a record's name, as in PanSN.
const prefixMark = "#"

// parse reads the file and returns the name of its format.
func (p *parser) parse(in *stream) (string, error) {
	head, whole, err := readHead(in)
	if err != nil {
		return "", err
	}
	f, err := sniff(p.file, head, whole, p.Alphabet)
	if err != nil {
		return "", err
	}
	rest := &spool{r: in, pool: mem.Pool{Budget: p.budget}}
	defer rest.pool.Free()
	if f.name == gff3.name && p.Alphabet == 0 && !whole && lacksFASTAPart(head, rest, in) {
		f = format{name: formatBytes, warning: looksLike(annotations)}
	}
	if f.warning != nil {
		p.warnf("%s: %w", p.file, f.warning)
	}
	if err := p.admit(p.file, f.name == formatBytes); err != nil {
		return "", err
	}
	if f.name != formatBytes || in.content.Compression() != "" {
		in.overlap() // Plain bytes are read straight into place.
	}
	content := io.MultiReader(bytes.NewReader(head), rest)
	switch f.name {
	case formatBytes:
		return f.name, p.readBytes(content, in)
	case formatTwoBit:
		return f.name, p.readTwoBit(content, twoBitOrder(head))
	}
	p.scanner = newScanner(decode(content), len(head))
	return f.name, f.read(p)
}

// readHead returns the first chunk of the content, and whether that is all.
func readHead(in *stream) (head []byte, whole bool, err error) {
	var buf bytes.Buffer
	buf.Grow(int(min(in.size, chunkSize)) + bytes.MinRead)
	_, err = buf.ReadFrom(io.LimitReader(in, chunkSize))
	head = buf.Bytes()
	if err == nil && len(head) == 0 {
		err = errors.New("the file is empty")
	}
	return head, len(head) < chunkSize, err
}

func (p *parser) readBytes(content io.Reader, in *stream) error {
	var size int64
	if in.content.Compression() == "" {
		size = in.size
	}
	if err := p.begin([]byte(filepath.Base(p.file)), p.place()); err != nil {
		return err
	}
	if err := p.sink.Bytes(content, size); err != nil {
		return err
	}
	return p.end()
}

// begin starts a record whose header is at the given place.
func (p *parser) begin(name []byte, at place) error {
	p.name = append(append(p.name[:0], p.prefix...), name...)
	if len(p.globs) > 0 && p.excludes(string(p.name), len(p.prefix)) {
		if p.discard == nil {
			p.discard = pack.NewCounter()
		}
		p.sink = p.discard
	} else {
		if err := p.addName(at); err != nil {
			return err
		}
		p.sink = p.packer
	}
	p.inRecord, p.start = true, p.sink.Len()
	return p.sink.Begin()
}

// excluded reports whether the record is one that Options.Exclude leaves out.
func (p *parser) excluded() bool { return p.sink == p.discard }

// addName gives the text a record with the current name.
func (p *parser) addName(at place) error {
	switch {
	case len(p.name) > index.MaxNameLength:
		return p.errorf("the name %s is longer than the limit of %d bytes; shorten it, or put a space before its description%s",
			quote(string(p.name)), index.MaxNameLength, bytesHint)
	case bytes.IndexByte(p.name, 0) >= 0:
		return p.errorf("the name %s has a zero byte in it, so the file is damaged or is not text%s", quote(string(p.name)), bytesHint)
	case len(p.name) == len(p.prefix):
		p.name = strconv.AppendInt(p.name, p.records+1, 10)
		if p.unnamed++; p.unnamed == 1 {
			p.warnf("%v: the record has no name, so it is named %q, by its number", at, string(p.name))
		}
	}
	p.records, p.nameBytes = p.records+1, p.nameBytes+int64(len(p.name))
	if p.packer.Counting() || p.genomes != nil {
		return nil
	}
	err := p.names.add(p.name, at)
	if pack.IsExceeded(err) {
		p.countOnly()
		return nil
	}
	return err
}

// beginAtHeader starts a record named by the first word after the one-byte
// mark of a header, and stops after that word.
func (p *parser) beginAtHeader() error {
	p.pass(1)
	return p.begin(p.word(index.MaxNameLength+1), p.place())
}

// passNotes moves over blank lines and comments.
func (p *parser) passNotes() {
	for p.passBlankLines(); isComment(p.next()); p.passBlankLines() {
		p.passLine()
	}
}

// length returns the number of positions that the record has so far.
func (p *parser) length() int64 { return p.sink.Len() - p.start }

func (p *parser) end() error {
	p.inRecord = false
	if !p.excluded() {
		p.letters += p.length()
	}
	if err := p.sink.End(); err != nil {
		return err
	}
	return p.endGenome()
}

// readSequence takes lines of sequence, less blanks and position numbers. It
// stops at the end of the text, or at a line that starts with something else.
func (p *parser) readSequence() error {
	indent := p.column // where the line's leading blanks end, if they reach this far
	for !p.atEnd() {
		n, lines, err := p.sink.Letters(p.buf)
		if p.passLines(n, lines); err != nil {
			return err
		}
		if lines > 0 {
			indent = 0
		}
		if len(p.buf) == 0 {
			continue
		}
		first := p.column == indent
		switch c := p.buf[0]; {
		case isBlank(c), isDigit(c) && first:
			if p.passWhile(isBlank); first {
				indent = p.column
			}
			p.passWhile(isDigit)
		case pack.IsLetter(c):
			err = p.allowProtein()
		case first:
			return nil
		default:
			err = p.badCharacter()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// allowProtein deals with a letter that only proteins have.
func (p *parser) allowProtein() error {
	p.foreign = p.errorf("%s is not a nucleotide code; mend it%s%s",
		p.character(), option.Advice(", or if this is protein use %v", option.Protein), bytesHint)
	if !p.packer.AllowProtein() {
		return p.foreign
	}
	return nil
}

// badCharacter refuses the next character, which cannot be in a sequence.
func (p *parser) badCharacter() error {
	advice := "remove it"
	if c := p.next(); c == '>' && p.column > 0 {
		advice = "if files were joined with cat, one lacked its last line end, so give them separately"
	}
	return p.errorf("%s cannot be in a sequence; %s%s", p.character(), advice, bytesHint)
}

// character describes the next character and where it is in its line.
func (p *parser) character() string {
	return fmt.Sprintf("%s at column %d", describe(p.peek(utf8.UTFMax)), p.column+1)
}

func (p *parser) place() place { return place{p.file, p.line} }

// errorf returns an error at the current line and record.
func (p *parser) errorf(format string, args ...any) error {
	record := ""
	if p.inRecord {
		record = string(p.name)
	}
	return p.place().fault(record, option.Errorf(format, args...))
}
