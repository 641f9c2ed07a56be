package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/lrindex/lrindex/builder/input"
	"github.com/lrindex/lrindex/cmd/lrindex/internal/message"
	"github.com/lrindex/lrindex/reader/remote"
)

// readInputList returns the paths in a file of --input-list, one a line. Each must
// exist, so that a fault is reported with its line, and before any work is done.
func readInputList(r io.Reader, name string) (paths []string, err error) {
	content := input.NewReader(r, 1)
	defer content.Close()
	lines := bufio.NewScanner(input.Text(content))
	for number := 1; lines.Scan(); number++ {
		path, err := listedPath(lines.Text())
		if err != nil && remote.IsURL(path) {
			return nil, fmt.Errorf("%s: line %d: %w", name, number, message.NotAFile(path))
		} else if err != nil {
			return nil, fmt.Errorf("%s: line %d: %.200q: %w%s", name, number, path, err, listHint(name, path))
		}
		if path != "" {
			paths = append(paths, path)
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("%s: a line is too long for a path; --input-list takes one path a line", name)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case len(paths) == 0:
		return nil, fmt.Errorf("%s: the list of inputs is empty", name)
	}
	return paths, nil
}

// listedPath returns the path on a line, or "" for a blank line or a comment. A
// line that names a file is taken as it stands. Any other may have blanks or
// quotes around the path, as a spreadsheet or "Copy as path" puts there.
func listedPath(line string) (string, error) {
	path := line
	_, err := os.Stat(path)
	if err != nil {
		if path = strings.Trim(strings.TrimSpace(line), `"`); path == "" || path[0] == '#' {
			return "", nil
		}
		_, err = os.Stat(path)
	}
	if path == "-" { // A file of that name, and not standard input.
		path = "./-"
	}
	return path, errors.Unwrap(err) // less the path, which the caller quotes
}

// listHint says what may have been meant by a path that names no file.
func listHint(list, path string) string {
	if _, err := os.Stat(filepath.Join(filepath.Dir(list), path)); err == nil {
		return "; paths count from the current folder, not from the list's"
	}
	if strings.ContainsAny(path, "\t,") || strings.ContainsAny(path[:1], ">@") {
		return "; --input-list takes one path a line, and nothing else"
	}
	return ""
}
