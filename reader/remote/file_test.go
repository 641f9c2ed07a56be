package remote

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lrindex/lrindex/reader"
)

var content = func() []byte {
	data := make([]byte, 100_000)
	rand.NewChaCha8([32]byte{}).Read(data)
	return data
}()

// proxy serves the host behindProxy itself, and forwards nothing. Go sends no
// loopback address through a proxy, so that host has to be a name.
var proxy *httptest.Server

const behindProxy = "index.invalid"

// TestMain sets the proxy variables, which net/http reads only once.
func TestMain(m *testing.M) {
	proxy = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Host != behindProxy || r.Header.Get("Proxy-Authorization") == "" {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		serve(w, r)
	}))
	defer proxy.Close()
	os.Setenv("HTTP_PROXY", strings.Replace(proxy.URL, "//", "//me:SECRET@", 1))
	os.Setenv("HTTPS_PROXY", strings.Replace(proxy.URL, "//", "//me:SECRET@", 1))
	os.Setenv("NO_PROXY", "localhost")
	os.Setenv("http_proxy", os.Getenv("HTTP_PROXY"))
	os.Setenv("https_proxy", os.Getenv("HTTPS_PROXY"))
	os.Setenv("no_proxy", os.Getenv("NO_PROXY"))
	m.Run()
}

// testFile hardly pauses, and can reach only the loopback address.
func testFile(t *testing.T) *file {
	f := newFile(t.Context(), Options{})
	f.pause = time.Millisecond
	transportOf(f).DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		host, _, _ := net.SplitHostPort(address)
		if !net.ParseIP(host).IsLoopback() {
			return nil, fmt.Errorf("the test does not dial %s", address)
		}
		return new(net.Dialer).DialContext(ctx, network, address)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func transportOf(f *file) *http.Transport { return f.client.Transport.(*http.Transport) }

func serve(w http.ResponseWriter, r *http.Request) { serveBytes(w, r, content) }

func serveBytes(w http.ResponseWriter, r *http.Request, data []byte) {
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
}

// start returns a URL on a new server, with a password and a signature, and the
// count of the server's requests.
func start(t *testing.T, handler http.HandlerFunc) (string, *atomic.Int64) {
	requests := new(atomic.Int64)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handler(w, r)
	}))
	t.Cleanup(server.Close)
	return strings.Replace(server.URL, "//", "//me:SECRET@", 1) + "/x.lri?signature=SECRET", requests
}

func mustOpen(t *testing.T, f *file, address string) *file {
	t.Helper()
	if err := f.open(address); err != nil {
		t.Fatal(err)
	}
	return f
}

func wantContent(t *testing.T, f *file, offset, length int) {
	t.Helper()
	p := make([]byte, length)
	n, err := f.ReadAt(p, int64(offset))
	want := content[min(offset, len(content)):min(offset+length, len(content))]
	if !bytes.Equal(p[:n], want) || (err == io.EOF) != (n < length) || err != nil && err != io.EOF {
		t.Errorf("%d bytes at %d: got %d, or wrong ones, and %v", length, offset, n, err)
	}
}

func wantFailure(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "SECRET") {
		t.Errorf("got %v; want %q and no secret", err, cause)
	}
	if _, ok := errors.AsType[syscall.Errno](err); ok {
		t.Errorf("%v wraps a system error, which the command could take for its own", err)
	}
}

func TestReadAt(t *testing.T) {
	var connections sync.Map
	address, requests := start(t, func(w http.ResponseWriter, r *http.Request) {
		connections.Store(r.RemoteAddr, true)
		if _, password, _ := r.BasicAuth(); password != "SECRET" || r.URL.RawQuery != "signature=SECRET" ||
			r.Header.Get("Accept-Encoding") != "identity" {
			t.Errorf("the request is %v", r)
		}
		serve(w, r)
	})
	f := mustOpen(t, testFile(t), address)
	if wantContent(t, f, 0, headSize); f.size != int64(len(content)) || requests.Load() != 1 {
		t.Errorf("size %d after %d requests", f.size, requests.Load())
	}
	if wantContent(t, f, 0, 64); requests.Load() != 2 {
		t.Error("a second read of the header did not reach the server")
	}
	for _, r := range [][2]int{{1, 1}, {5000, 90_000}, {99_999, 1}, {99_990, 20}, {100_000, 1}, {200_000, 1}, {7, 0}} {
		wantContent(t, f, r[0], r[1])
	}
	count := 0
	for range connections.Range {
		count++
	}
	if count > 2 { // Go may dial anew while it is still putting the last one back.
		t.Errorf("%d connections", count)
	}
}

func TestSmallFiles(t *testing.T) {
	for _, size := range []int{0, 1, headSize} {
		address, _ := start(t, func(w http.ResponseWriter, r *http.Request) { serveBytes(w, r, content[:size]) })
		if f := mustOpen(t, testFile(t), address); f.size != int64(size) {
			t.Errorf("a file of %d bytes has size %d", size, f.size)
		}
	}
}

func status(code int, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if len(header) > 0 {
			w.Header().Set(header[0], header[1])
		}
		w.WriteHeader(code)
		fmt.Fprint(w, "about ", r.URL)
	}
}

// raw answers with exactly this text, in which REQUEST is the request's URL.
func raw(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		conn, _, _ := http.NewResponseController(w).Hijack()
		io.WriteString(conn, strings.ReplaceAll(text, "REQUEST", r.URL.String()))
		conn.Close()
	}
}

// cutShort sends the first n bytes of what was asked for, and hangs up.
func cutShort(n int) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		whole := httptest.NewRecorder()
		serve(whole, r)
		maps.Copy(w.Header(), whole.Header())
		w.WriteHeader(whole.Code)
		w.Write(whole.Body.Next(n))
	}
}

const page = "\ufeff\n<!DOCTYPE html><title>Sign in</title>"

// Each fault strikes once at opening, and once later.
func TestFaults(t *testing.T) {
	for _, c := range []struct {
		cause    string
		requests int64
		fault    http.HandlerFunc
	}{
		{"202 Accepted: it is still preparing", 1, status(202)},
		{"400 Bad Request: a signed URL may have expired", 1, status(400)},
		{"400 Bad Request: the URL's signature has expired", 1, raw("HTTP/1.1 400 \r\n\r\n<Code>ExpiredToken</Code>REQUEST")},
		{"403 Forbidden: the URL's signature has expired", 1, raw("HTTP/1.1 403 \r\n\r\n<Message>Request has expired</Message>REQUEST")},
		{"400 Bad Request: the bucket is requester-pays", 1, raw("HTTP/1.1 400 \r\n\r\n<Code>UserProjectMissing</Code>REQUEST")},
		{"401 Unauthorized: it needs a password", 1, status(401)},
		{"401 Unauthorized: it needs the right user", 1, status(401, "WWW-Authenticate", `Basic realm="SECRET"`)},
		{"401 Unauthorized: it needs a token", 1, status(401, "WWW-Authenticate", `Bearer realm="SECRET"`)},
		{"416 Requested Range Not Satisfiable: it does not serve ranges", 1, status(416)},
		{"403 Forbidden", 1, status(403)},
		{"404 Not Found", 1, status(404)},
		{"418", 1, raw("HTTP/1.1 418 REQUEST\r\n\r\n")},
		{"503 Service Unavailable (tried 4 times)", maxTries, status(503)},
		{"429 Too Many Requests, and asks for a wait of 2m1s; download the index", 1, status(429, "Retry-After", "121")},
		{"429 Too Many Requests", 1, status(429, "Retry-After", "Fri, 31 Dec 9999 23:59:59 GMT")},
		{"ignores Range", 1, func(w http.ResponseWriter, _ *http.Request) { w.Write(content) }},
		{"compresses", 1, status(200, "Content-Encoding", "gzip")},
		{"compresses", 1, func(w http.ResponseWriter, r *http.Request) { w.Header().Set("Content-Encoding", "br"); serve(w, r) }},
		{"compresses", 1, status(206, "Content-Encoding", "SECRET, aws-chunked, GZIP")},
		{"HTML page", 1, func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, page) }},
		{"cut short", maxTries, cutShort(10)},
		{"cut short", maxTries, cutShort(0)},
		{"wrong range", 1, status(206, "Content-Range", "bytes 1-9/100000")},
		{"Content-Range", 1, status(206)},
		{"Content-Range", 1, status(206, "Content-Range", "bytes 0-100000/100000")},
		{"Content-Range", 1, status(206, "Content-Range", "bytes 9-8/100000")},
		{"malformed", maxTries, raw("GET REQUEST\r\n\r\n")},
		{"malformed", maxTries, raw("HTTP/1.1 200 OK\r\nREQUEST\r\n\r\n")},
		{"no answer from 127.0.0.1", 0, raw("")},
		{"redirects more than 10", maxRedirects + 1, status(302, "Location", "?signature=SECRET")},
		{"not an http or https URL", 1, status(302, "Location", "file:///x?SECRET")},
		{"Location", maxTries, status(302, "Location", "%zz?SECRET")},
		{"not an http or https URL", 1, status(302)},
	} {
		var well atomic.Bool
		address, requests := start(t, func(w http.ResponseWriter, r *http.Request) {
			if well.Load() {
				serve(w, r)
			} else {
				c.fault(w, r)
			}
		})
		err := testFile(t).open(address)
		if wantFailure(t, err, c.cause); c.requests > 0 && requests.Load() != c.requests {
			t.Errorf("%s: %d requests", c.cause, requests.Load())
		}
		well.Store(true)
		f := mustOpen(t, testFile(t), address)
		well.Store(false)
		_, err = f.ReadAt(make([]byte, 1000), 50_000)
		wantFailure(t, err, c.cause)
		well.Store(true)
		wantContent(t, f, 50_000, 1000)
	}
}

func TestFaultsOfOpening(t *testing.T) {
	for cause, fault := range map[string]http.HandlerFunc{
		"HTML page":    func(w http.ResponseWriter, r *http.Request) { serveBytes(w, r, []byte(page)) },
		"serve ranges": status(416, "Content-Range", "bytes */100000"),
		"file's size":  status(206, "Content-Range", "bytes 0-9/*"),
	} {
		address, _ := start(t, fault)
		err := testFile(t).open(address)
		wantFailure(t, err, cause)
	}
	for address, cause := range map[string]string{
		"http://me:SECRET/@127.0.0.1/x": "not a valid URL",
		"http:///x?SECRET":              "no host",
		"s3://bucket/x?SECRET":          "s3 URLs cannot be read",
	} {
		err := testFile(t).open(address)
		wantFailure(t, err, cause)
	}
}

func TestBrokenConnectionIsNoClosedPipe(t *testing.T) {
	f := testFile(t)
	address, _ := start(t, serve)
	transportOf(f).DialContext = func(context.Context, string, string) (net.Conn, error) { return nil, syscall.EPIPE }
	err := f.open(address)
	wantFailure(t, err, "tried 4 times")
}

func TestPassingFaultsAreOvercome(t *testing.T) {
	for _, fault := range []http.HandlerFunc{status(500), status(429, "Retry-After", "0"), cutShort(100), raw("")} {
		var turn atomic.Int64
		address, _ := start(t, func(w http.ResponseWriter, r *http.Request) {
			if turn.Add(1)%maxTries == 0 {
				serve(w, r)
			} else {
				fault(w, r)
			}
		})
		f := mustOpen(t, testFile(t), address)
		wantContent(t, f, 0, headSize)
		wantContent(t, f, 30_000, 40_000)
	}
}

func TestServerThatSendsAnotherLength(t *testing.T) {
	for _, length := range []int{3000, 60_000} {
		address, _ := start(t, func(w http.ResponseWriter, r *http.Request) {
			var first int
			fmt.Sscanf(r.Header.Get("Range"), "bytes=%d", &first)
			r.Header.Set("Range", fmt.Sprintf("bytes=%d-%d", first, first+length-1))
			serve(w, r)
		})
		wantContent(t, mustOpen(t, testFile(t), address), 30_000, 40_000)
	}
}

func TestSilenceTimesOut(t *testing.T) {
	for _, before := range []http.HandlerFunc{func(http.ResponseWriter, *http.Request) {}, func(w http.ResponseWriter, r *http.Request) {
		cutShort(10)(w, r)
		http.NewResponseController(w).Flush()
	}} {
		address, _ := start(t, func(w http.ResponseWriter, r *http.Request) {
			before(w, r)
			<-r.Context().Done()
		})
		f := testFile(t)
		f.timeout = 20 * time.Millisecond
		err := f.open(address)
		wantFailure(t, err, "timed out")
	}
}

// The server is at the other end of a pipe, so that the clock can be a fake one.
func TestSlowReplyDoesNotTimeOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := newFile(t.Context(), Options{})
		transportOf(f).DialContext = func(context.Context, string, string) (net.Conn, error) {
			ours, theirs := net.Pipe()
			go func() {
				defer theirs.Close()
				http.ReadRequest(bufio.NewReader(theirs))
				io.WriteString(theirs, "HTTP/1.1 206 OK\r\nContent-Range: bytes 0-9/10\r\n\r\n")
				for i := range 10 {
					time.Sleep(f.timeout * 9 / 10)
					theirs.Write(content[i : i+1])
				}
			}()
			return ours, nil
		}
		wantContent(t, mustOpen(t, f, "http://127.0.0.1/x.lri"), 0, 10)
	})
}

func TestChangeOfSizeIsReplacement(t *testing.T) {
	for _, size := range []int{0, 100, len(content) - 1} {
		var replaced atomic.Bool
		address, _ := start(t, func(w http.ResponseWriter, r *http.Request) {
			if replaced.Swap(true) {
				serveBytes(w, r, content[:size])
			} else {
				serve(w, r)
			}
		})
		if _, err := mustOpen(t, testFile(t), address).ReadAt(make([]byte, 10), 50_000); !errors.Is(err, reader.ErrReplaced) {
			t.Errorf("cut to %d bytes: %v", size, err)
		}
	}
}

func TestRedirectToASignedAddress(t *testing.T) {
	var signature atomic.Int64
	store, _ := start(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(fmt.Sprint(r), "SECRET") || r.Header.Get("Authorization") != "" {
			t.Errorf("another host got %v", r)
		}
		if r.URL.RawQuery != fmt.Sprint(signature.Load()) {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		serve(w, r)
	})
	address, requests := start(t, func(w http.ResponseWriter, r *http.Request) {
		switch _, _, ok := r.BasicAuth(); {
		case !ok:
			w.WriteHeader(http.StatusUnauthorized)
		case r.URL.Path != "/latest":
			http.Redirect(w, r, "http://"+r.Host+"/latest", http.StatusMovedPermanently)
		default:
			http.Redirect(w, r, fmt.Sprint(Name(store), "?", signature.Load()), http.StatusTemporaryRedirect)
		}
	})
	f := mustOpen(t, testFile(t), address)
	for round := range int64(2) {
		wantContent(t, f, 50_000, 10)
		wantContent(t, f, 60_000, 10)
		if requests.Load() != 2*(round+1) {
			t.Errorf("with signature %d, the first host has had %d requests", round, requests.Load())
		}
		signature.Add(1)
	}
}

func TestHTTPS(t *testing.T) {
	plain, requests := start(t, serve)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/down" {
			http.Redirect(w, r, plain, http.StatusFound)
			return
		}
		serve(w, r)
	}))
	server.EnableHTTP2, server.Config.ErrorLog = true, log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	err := testFile(t).open(server.URL + "/x?SECRET")
	if wantFailure(t, err, "certificate"); strings.Contains(fmt.Sprint(err), "tried") {
		t.Errorf("it tried again: %v", err)
	}

	f := testFile(t)
	transportOf(f).TLSClientConfig = server.Client().Transport.(*http.Transport).TLSClientConfig
	mustOpen(t, f, server.URL)
	var group sync.WaitGroup
	for i := range 4 {
		group.Go(func() { wantContent(t, f, 20_000*i, 30_000) })
	}
	group.Wait()
	down := testFile(t)
	transportOf(down).TLSClientConfig = transportOf(f).TLSClientConfig
	err = down.open(server.URL + "/down")
	if wantFailure(t, err, "not encrypted"); requests.Load() > 0 {
		t.Error("the redirect was followed")
	}
}

func TestProxyVariables(t *testing.T) {
	wantContent(t, mustOpen(t, testFile(t), "http://"+behindProxy+"/x.lri"), 50_000, 1000)
	err := testFile(t).open("https://" + behindProxy + "/x.lri?SECRET") // The proxy opens no tunnel.
	wantFailure(t, err, "Proxy Authentication Required")
}

func TestEncodingThatIsNoCompression(t *testing.T) {
	for _, encoding := range []string{"aws-chunked", "identity", "UTF-8"} {
		address, _ := start(t, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Encoding", encoding)
			serve(w, r)
		})
		wantContent(t, mustOpen(t, testFile(t), address), 50_000, 1000)
	}
}

func TestServerThatRefusesARangePastTheEnd(t *testing.T) {
	address, _ := start(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Range") == "bytes=0-99" {
			serveBytes(w, r, content[:100])
		} else {
			status(416, "Content-Range", "bytes */100")(w, r)
		}
	})
	wantContent(t, mustOpen(t, testFile(t), address), 0, 100)
}

func TestLastingFailureBehindARedirect(t *testing.T) {
	var down atomic.Bool
	store, requests := start(t, func(w http.ResponseWriter, r *http.Request) {
		if down.Load() {
			status(503)(w, r)
		} else {
			serve(w, r)
		}
	})
	address, _ := start(t, status(302, "Location", store))
	f := mustOpen(t, testFile(t), address)
	down.Store(true)
	_, err := f.ReadAt(make([]byte, 10), 50_000)
	if wantFailure(t, err, "tried 4 times"); requests.Load() != 1+4 {
		t.Errorf("it was asked %d times", requests.Load()-1)
	}
}
