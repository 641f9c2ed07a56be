package remote

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
)

const maxRedirects = 10

// checkURL fails unless u can be requested.
func checkURL(u *url.URL) error {
	switch {
	case u.Scheme != "http" && u.Scheme != "https":
		return fmt.Errorf("%s URLs cannot be read; give an http or https URL, which may be a signed one", u.Scheme)
	case u.Hostname() == "":
		return errors.New("not a valid URL: it has no host")
	}
	return nil
}

// get asks for a range where the file was last found. A signed address expires,
// so if that fails it starts again from the user's URL.
func (f *file) get(ctx context.Context, byteRange string) (*http.Response, error) {
	if moved := f.moved.Load(); moved != nil {
		reply, err := f.follow(ctx, moved, byteRange)
		if err == nil && reply.StatusCode == http.StatusPartialContent {
			return reply, nil
		}
		f.moved.Store(nil)
		if err != nil {
			return nil, err
		}
		if mayPass(reply.StatusCode) { // The next try will, after a pause.
			return reply, nil
		}
		reply.Body.Close()
	}
	return f.follow(ctx, f.url, byteRange)
}

// follow asks u for a range, and follows redirects. The client would too, but it
// quotes the URL in a Referer header to the next host.
func (f *file) follow(ctx context.Context, u *url.URL, byteRange string) (*http.Response, error) {
	for redirects := 0; ; redirects++ {
		reply, err := f.client.Do(f.request(u, byteRange).WithContext(ctx))
		if err != nil {
			return nil, noReply(err, u)
		}
		if !isRedirect(reply) {
			if redirects > 0 && reply.StatusCode == http.StatusPartialContent {
				f.moved.Store(u)
			}
			return reply, nil
		}
		drain(reply)
		reply.Body.Close()
		next, err := reply.Location()
		switch {
		case err != nil || checkURL(next) != nil:
			return nil, errors.New("the server redirects to something that is not an http or https URL")
		case u.Scheme == "https" && next.Scheme == "http":
			return nil, fmt.Errorf("the server redirects from https to %s, which is not encrypted", Name(next.String()))
		case redirects == maxRedirects:
			return nil, fmt.Errorf("the server redirects more than %d times", maxRedirects)
		}
		u = next
	}
}

func isRedirect(reply *http.Response) bool {
	switch reply.StatusCode {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther, http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return true
	}
	return false
}

func (f *file) request(u *url.URL, byteRange string) *http.Request {
	r := &http.Request{Method: http.MethodGet, URL: u, Header: http.Header{
		"Range":           {byteRange},
		"Accept-Encoding": {"identity"},
		"Cache-Control":   {"no-transform"},
		"User-Agent":      {"lrindex"},
	}}
	user := u.User
	if user == nil && strings.EqualFold(u.Host, f.url.Host) { // A password goes to no other host or port.
		user = f.url.User
	}
	if user != nil {
		password, _ := user.Password()
		r.SetBasicAuth(user.Username(), password)
	}
	return r
}

// noReply explains a request to u that got no reply. It keeps only the text of
// err: a broken pipe in the chain would pass for a closed standard output.
func noReply(err error, u *url.URL) error {
	if withURL, ok := err.(*url.Error); ok {
		err = withURL.Err
	}
	// What net/http quotes is from the reply, which may echo the request.
	text, _, _ := strings.Cut(err.Error(), ` "`)
	failure := fmt.Errorf("no answer from %s: %s", u.Host, strings.TrimSuffix(text, ":"))
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	lookup, _ := errors.AsType[*net.DNSError](err)
	if untrusted || lookup != nil && lookup.IsNotFound {
		return failure
	}
	return passing{error: failure}
}
