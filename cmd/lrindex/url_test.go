package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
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
