package remote

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A passing error is one that another try may not meet.
type passing struct {
	error
	retryAfter time.Duration // what the server asked for, if anything
	status     int           // 0 if there was no reply
}

// busy reports whether fewer requests at a time may help.
func (p passing) busy() bool {
	return p.status == http.StatusTooManyRequests || p.status == http.StatusServiceUnavailable
}

func (p passing) wantsWait() bool { return p.status == http.StatusTooManyRequests || p.retryAfter > 0 }

func mayPass(status int) bool {
	switch status {
	case http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusInternalServerError,
		http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	}
	return false
}

var errHTML = errors.New("the server sent an HTML page, such as a login or a preview; give the URL of the raw file")

// inspect checks that a reply holds the file's own bytes from offset on. It
// returns how many, and the file's size or unknownSize.
func inspect(reply *http.Response, offset int64) (length, size int64, err error) {
	byteRange, compression := reply.Header.Get("Content-Range"), compressionOf(reply)
	switch status := reply.StatusCode; {
	case status == http.StatusOK && reply.ContentLength == 0:
		return 0, 0, nil
	case status == http.StatusRequestedRangeNotSatisfiable:
		if size, err := strconv.ParseUint(strings.TrimPrefix(byteRange, "bytes */"), 10, 62); err == nil {
			return 0, int64(size), nil // The file may be shorter than was thought.
		}
		return 0, 0, refusal(reply)
	case status != http.StatusOK && status != http.StatusPartialContent:
		return 0, 0, refusal(reply)
	case compression != "":
		return 0, 0, fmt.Errorf("the server compresses its reply (Content-Encoding %s), so no part can be read alone; "+
			"turn that off for .lri files, or download the index", compression)
	case status == http.StatusOK:
		if head, _ := io.ReadAll(io.LimitReader(reply.Body, 512)); isHTML(head) {
			return 0, 0, errHTML
		}
		return 0, 0, errors.New("the server ignores Range requests and sends the whole file; use one that honours them, or download the index")
	}
	first, last, size, ok := parseRange(byteRange)
	switch {
	case !ok:
		return 0, 0, errors.New("the server's reply has no valid Content-Range")
	case first != offset:
		return 0, 0, fmt.Errorf("the server sent the wrong range: from byte %d, when asked for %d", first, offset)
	}
	return last - first + 1, size, nil
}

// compressionOf returns the compression that a reply names, if any. Object stores
// repeat whatever Content-Encoding a file was uploaded with, such as aws-chunked,
// though its bytes are intact. Should they not be, the checksums tell.
func compressionOf(reply *http.Response) string {
	compressions := []string{"gzip", "deflate", "br", "zstd", "compress", "bzip2", "xz", "lzma", "lz4"}
	for encoding := range strings.SplitSeq(headerText(reply, "Content-Encoding"), ",") {
		if name := strings.TrimPrefix(strings.TrimSpace(encoding), "x-"); slices.Contains(compressions, name) {
			return name
		}
	}
	return ""
}

// headerText joins the values of a header, in lower case.
func headerText(reply *http.Response, name string) string {
	return strings.ToLower(strings.Join(reply.Header.Values(name), ","))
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
	if mayPass(reply.StatusCode) {
		return passing{errors.New(status), retryAfter(reply.Header.Get("Retry-After")), reply.StatusCode}
	}
	if cause := causeOf(reply); cause != "" {
		status += ": " + cause
	}
	return errors.New(status)
}

func causeOf(reply *http.Response) string {
	switch reply.StatusCode {
	case http.StatusAccepted:
		return "it is still preparing the file, or checking for a browser; try again later, or download the index"
	case http.StatusBadRequest:
		return cmp.Or(causeInBody(reply), "a signed URL may have expired or lost a part, or the bucket is requester-pays")
	case http.StatusForbidden:
		return cmp.Or(causeInBody(reply), "access is denied, or a signed URL has expired")
	case http.StatusUnauthorized:
		switch schemes := headerText(reply, "WWW-Authenticate"); {
		case strings.Contains(schemes, "basic"):
			return "it needs the right user and password in the URL"
		case strings.Contains(schemes, "bearer"):
			return "it needs a token, not a password; use a signed URL, or download the index"
		}
		return "it needs a password or a token; put the user and password in the URL, use a signed URL, or download the index"
	case http.StatusNotFound, http.StatusGone:
		return "there is no such file"
	case http.StatusProxyAuthRequired:
		return "the proxy needs the right user and password in its variable"
	case http.StatusRequestedRangeNotSatisfiable:
		return "it does not serve ranges of this file, or the file is empty or has shrunk; download the index"
	}
	return ""
}

// causeInBody looks for the words by which object stores tell two causes apart.
func causeInBody(reply *http.Response) string {
	body, _ := io.ReadAll(io.LimitReader(reply.Body, 4096))
	switch text := strings.ToLower(string(body)); {
	case isHTML(body): // A web page may hold any word.
	case strings.Contains(text, "expired"):
		return "the URL's signature has expired; get a new signed URL"
	case strings.Contains(text, "userprojectmissing"), strings.Contains(text, "requester pays"):
		return "the bucket is requester-pays; use a signed URL that names who pays, or download the index"
	}
	return ""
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
