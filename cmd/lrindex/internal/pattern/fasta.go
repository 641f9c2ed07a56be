package pattern

import (
	"strings"

	"github.com/lrindex/lrindex/index"
)

// nameIn returns the first word of a header of FASTA or FASTQ.
func nameIn(header string) string {
	for word := range strings.FieldsFuncSeq(trim(header)[1:], isBlank) {
		return word
	}
	return ""
}

func (r *reader) readFASTA() error {
	for header, ok := r.next(); ok; header, ok = r.next() {
		letters, err := r.lettersBefore(">", header)
		if err == nil {
			name := nameIn(header.text)
			_, description, _ := strings.Cut(trim(header.text)[1:], name)
			err = r.emit(Pattern{Name: name, Letters: letters, Line: header.number, RowName: name, Cells: []string{name, trim(description)}})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// lettersBefore joins the lines of a sequence, up to one that starts with a mark.
func (r *reader) lettersBefore(mark string, header line) (string, error) {
	var letters strings.Builder
	for len(r.peek(1)) > 0 && !strings.HasPrefix(trim(r.ahead[0].text), mark) {
		l, _ := r.next()
		if r.Alphabet == index.Bytes || !isNote(trim(l.text)) && l.text[0] != ';' {
			letters.WriteString(l.text)
		}
		if letters.Len() > 2*r.Longest {
			return "", r.tooLong(header.number)
		}
	}
	return letters.String(), nil
}

// isFASTQ tells FASTQ from a table whose first name starts with '@'.
func isFASTQ(lines []line) bool {
	for _, l := range lines {
		if strings.HasPrefix(l.text, "+") {
			return true
		}
	}
	return len(lines) < 3 && !strings.ContainsAny(lines[0].text, "\t,;") // cut short, or a very long read
}

func (r *reader) readFASTQ() error {
	for header, ok := r.next(); ok; header, ok = r.next() {
		if trim(header.text) == "" {
			continue
		}
		if !strings.HasPrefix(trim(header.text), "@") {
			return r.file.Errorf(header.number, "a FASTQ record must start with @")
		}
		letters, err := r.lettersBefore("+", header)
		if err != nil {
			return err
		}
		// Qualities may start with @ or +, so only their number shows their end.
		_, ok = r.next()
		missing := len(trim(letters))
		for ok && missing > 0 {
			var qualities line
			qualities, ok = r.next()
			missing -= len(trim(qualities.text))
		}
		if !ok || missing != 0 {
			return r.file.Errorf(header.number, "this FASTQ record does not have one quality for each letter")
		}
		if err := r.emitRecord(nameIn(header.text), letters, header.number); err != nil {
			return err
		}
	}
	return nil
}
