package remote_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"time"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader/remote"
)

// publish serves a small index to those who send the given Authorization header.
func publish(authorization string) *httptest.Server {
	file, _, err := builder.BuildBytes(context.Background(), "s", []byte("aaababaabaaabaaab"), builder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != authorization {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(file))
	}))
}

func ExampleOpen() {
	server := publish("")
	defer server.Close()

	ix, err := remote.Open(context.Background(), server.URL+"/s.lri", remote.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	rec, err := ix.Record("s")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rec.Longest(10, 12))
	// Output: {6 13} <nil>
}

// A bearer adds a token to the requests for one host.
type bearer struct{ host, token string }

func (b bearer) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.URL.Host == b.host {
		r = r.Clone(r.Context())
		r.Header.Set("Authorization", "Bearer "+b.token)
	}
	return http.DefaultTransport.RoundTrip(r)
}

// A program adds a token through its own client.
func ExampleOpen_token() {
	server := publish("Bearer 1234")
	defer server.Close()

	client := &http.Client{Transport: bearer{server.Listener.Addr().String(), "1234"}}
	ix, err := remote.Open(context.Background(), server.URL+"/s.lri", remote.Options{Client: client})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	fmt.Println(ix.Info().Positions, "positions")
	// Output: 17 positions
}
