package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestURL runs testdata/url.txtar against a server of its folder. $SERVER has a
// password, and $SHOWN is the same without it.
func TestURL(t *testing.T) {
	skipUnderEmulator(t)
	testscript.Run(t, testscript.Params{
		Files: []string{"testdata/url.txtar"},
		Setup: func(env *testscript.Env) error {
			server := httptest.NewServer(&faultyServer{folder: env.WorkDir})
			env.Defer(server.Close)
			env.Setenv("SHOWN", server.URL)
			env.Setenv("SERVER", strings.Replace(server.URL, "//", "//me:SECRET@", 1))
			for name, letters := range map[string]string{"a.fa": "ACGT", "b.fa": "CATG"} {
				if err := os.WriteFile(filepath.Join(env.WorkDir, name), twinGenome(letters), 0o666); err != nil {
					return err
				}
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": scriptStatus},
	})
}

// twinGenome gives the same records in any four letters, so that their indexes
// have one size. The later records' names lie outside what opening reads.
func twinGenome(letters string) []byte {
	random, bases := rand.New(rand.NewPCG(1, 2)), make([]byte, 200_000)
	for i := range bases {
		bases[i] = letters[random.IntN(4)]
	}
	fasta := fmt.Appendf(nil, ">chr\n%s\n>copy\n%s\n", bases, bases[1000:1100])
	for i := range 20 {
		fasta = fmt.Appendf(fasta, ">%01000d\n%s\n", i, bases[i:i+10])
	}
	return fasta
}

// A faultyServer serves a folder. From the third request after a file was opened
// on, the query "then=NAME" has it serve that file instead.
type faultyServer struct {
	folder   string
	requests atomic.Int64
}

func (s *faultyServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Header.Get("Range") == "bytes=0-16383" {
		s.requests.Store(0)
	}
	name := filepath.Base(r.URL.Path)
	if then := r.FormValue("then"); s.requests.Add(1) > 2 && then != "" {
		name = then
	}
	data, err := os.ReadFile(filepath.Join(s.folder, name))
	if _, password, _ := r.BasicAuth(); password != "SECRET" {
		w.WriteHeader(http.StatusUnauthorized)
	} else if err != nil {
		http.NotFound(w, r)
	} else {
		if r.FormValue("etag") != "" {
			w.Header().Set("ETag", `"`+name+`"`)
		}
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
	}
}

// A countingServer serves one file, slowly enough for requests to overlap.
type countingServer struct {
	data   []byte
	refuse func(request int, w http.ResponseWriter) bool

	mu                       sync.Mutex
	requests, running, waves int // A wave begins when no other request is running.
}

func (s *countingServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	if s.running++; s.running == 1 {
		s.waves++
	}
	s.requests++
	refused := s.refuse != nil && s.refuse(s.requests, w)
	s.mu.Unlock()
	time.Sleep(10 * time.Millisecond)
	s.mu.Lock()
	s.running--
	s.mu.Unlock()
	if !refused {
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(s.data))
	}
}

// TestURLBatches runs testdata/url_batches.txtar. Its command serve starts a server
// of a.lri at $URL, whose requests after the first two may fail with a status.
func TestURLBatches(t *testing.T) {
	skipUnderEmulator(t)
	if testing.Short() {
		t.Skip("it waits for retries")
	}
	var s *countingServer
	testscript.Run(t, testscript.Params{
		Files: []string{"testdata/url_batches.txtar"},
		Setup: func(env *testscript.Env) error {
			random, bases := rand.New(rand.NewPCG(1, 2)), make([]byte, 2_000_000)
			for i := range bases {
				bases[i] = "ACGT"[random.IntN(4)]
			}
			var bed, vcf []byte
			var args []string
			for _, i := range random.Perm(28) {
				at := 35_000 + 70_000*i
				bed, args = fmt.Appendf(bed, "chr\t%d\t%d\n", at, at+30), append(args, fmt.Sprint("chr:", at))
				vcf = fmt.Appendf(vcf, "chr\t%d\t.\t%s\tN\t.\t.\t.\n", at+1, bases[at:at+1])
			}
			return errors.Join(
				os.WriteFile(filepath.Join(env.WorkDir, "a.fa"), fmt.Appendf(nil, ">chr\n%s\n", bases), 0o666),
				os.WriteFile(filepath.Join(env.WorkDir, "a.bed"), bed, 0o666),
				os.WriteFile(filepath.Join(env.WorkDir, "a.vcf"), append([]byte("##fileformat=VCFv4.2\n"), vcf...), 0o666),
				os.WriteFile(filepath.Join(env.WorkDir, "a.args"), []byte(strings.Join(args, " ")), 0o666))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus,
			"serve": func(ts *testscript.TestScript, _ bool, args []string) {
				s = &countingServer{data: []byte(ts.ReadFile("a.lri")), refuse: func(request int, w http.ResponseWriter) bool {
					switch {
					case args[0] == "503" && request > 2:
						w.WriteHeader(http.StatusServiceUnavailable)
					case args[0] == "429" && request == 10:
						w.Header().Set("Retry-After", "1")
						w.WriteHeader(http.StatusTooManyRequests)
					default:
						return false
					}
					return true
				}}
				server := httptest.NewServer(s)
				ts.Defer(server.Close)
				ts.Setenv("URL", server.URL+"/a.lri")
			},
			// same runs a command on $URL and on a.lri, and compares. PLACES stands for many arguments.
			"same": func(ts *testscript.TestScript, _ bool, args []string) {
				rest := strings.Fields(strings.ReplaceAll(strings.Join(args[1:], " "), "PLACES", ts.ReadFile("a.args")))
				ts.Check(ts.Exec("lrindex", append([]string{args[0], "a.lri"}, rest...)...))
				want := ts.ReadFile("stdout")
				s.requests, s.waves = 0, 0
				ts.Check(ts.Exec("lrindex", append([]string{args[0], ts.Getenv("URL")}, rest...)...))
				if ts.ReadFile("stdout") != want {
					ts.Fatalf("the output is not that for the file")
				}
			},
			"overlapped": func(ts *testscript.TestScript, _ bool, _ []string) {
				if s.waves > min(s.requests-2, 20) {
					ts.Fatalf("%d requests came in %d waves", s.requests, s.waves)
				}
			},
			"requests": func(ts *testscript.TestScript, _ bool, args []string) {
				if fmt.Sprint(s.requests) != args[0] {
					ts.Fatalf("there were %d requests", s.requests)
				}
			},
		},
	})
}
