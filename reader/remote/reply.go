package remote

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// A passing error is one that another try may not meet.
type passing struct {
	error
	retryAfter time.Duration // what the server asked for, if anything
}

var errHTML = errors.New("the server sent an HTML page, such as a login or a preview; give the URL of the raw file")

// inspect checks that a reply holds the file's own bytes from offset on. It
// returns how many, and the file's size or unknownSize.
func inspect(reply *http.Response, offset int64) (length, size int64, err error) {
	encoding := reply.Header.Get("Content-Encoding")
	switch status := reply.StatusCode; {
	case status == http.StatusRequestedRangeNotSatisfiable, status == http.StatusOK && reply.ContentLength == 0:
		return 0, 0, nil // The file has nothing there, so it is empty or has shrunk.
	case status != http.StatusOK && status != http.StatusPartialContent:
		return 0, 0, refusal(reply)
	case encoding != "" && !strings.EqualFold(encoding, "identity"):
		return 0, 0, fmt.Errorf("the server compresses its reply (Content-Encoding %.20q), so no part can be read alone; "+
			"turn that off for .lri files, or download the index", encoding)
	case status == http.StatusOK:
		if head, _ := io.ReadAll(io.LimitReader(reply.Body, 512)); isHTML(head) {
			return 0, 0, errHTML
		}
		return 0, 0, errors.New("the server ignores Range requests and sends the whole file; use one that honours them, or download the index")
	}
	first, last, size, ok := parseRange(reply.Header.Get("Content-Range"))
	switch {
	case !ok:
		return 0, 0, errors.New("the server's reply has no valid Content-Range")
	case first != offset:
		return 0, 0, fmt.Errorf("the server sent the wrong range: from byte %d, when asked for %d", first, offset)
	}
	return last - first + 1, size, nil
}

// parseRange reads "bytes FIRST-LAST/SIZE", where SIZE may be "*".
func parseRange(header string) (first, last, size int64, ok bool) {
	rest, ok := strings.CutPrefix(strings.ToLower(header), "bytes ")
	number := func(text string) int64 {
		n, err := strconv.ParseUint(text, 10, 62)
		ok = ok && err == nil
		return int64(n)
	}
	span, total, _ := strings.Cut(rest, "/")
	from, to, _ := strings.Cut(span, "-")
	first, last, size = number(from), number(to), unknownSize
	if total != "*" {
		size = number(total)
		ok = ok && last < size
	}
	return first, last, size, ok && first <= last
}

// refusal explains a status that brings no file. The server's own words are left
// out, because error pages repeat the URL.
func refusal(reply *http.Response) error {
	status := strings.TrimSpace(fmt.Sprint("the server answered ", reply.StatusCode, " ", http.StatusText(reply.StatusCode)))
	switch reply.StatusCode {
	case http.StatusUnauthorized:
		status += ": it needs the right user and password in the URL"
	case http.StatusForbidden:
		status += ": access is denied, or a signed URL has expired"
	case http.StatusNotFound, http.StatusGone:
		status += ": there is no such file"
	case http.StatusProxyAuthRequired:
		status += ": the proxy needs the right user and password in its variable"
	case http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusInternalServerError,
		http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return passing{errors.New(status), retryAfter(reply.Header.Get("Retry-After"))}
	}
	return errors.New(status)
}

// retryAfter reads a number of seconds or a date. Anything else is no time.
func retryAfter(header string) time.Duration {
	if date, err := http.ParseTime(header); err == nil {
		return min(time.Until(date), 24*time.Hour)
	}
	seconds, _ := strconv.ParseUint(header, 10, 31)
	return time.Duration(seconds) * time.Second
}

// isHTML goes by a file's first bytes, since servers guess the type of an index.
func isHTML(head []byte) bool {
	head = bytes.TrimPrefix(head, []byte("\ufeff"))
	return strings.HasPrefix(http.DetectContentType(head), "text/html")
}
