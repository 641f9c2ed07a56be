// Package nginx serves a folder with nginx on the loopback address, and counts
// its traffic from the server's own log.
package nginx

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// config has one process, which keeps the user's rights, and writes only in its
// own folder. It takes the address and the folder to serve.
const config = `
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
	client_body_temp_path temp;
	proxy_temp_path temp;
	fastcgi_temp_path temp;
	uwsgi_temp_path temp;
	scgi_temp_path temp;
	log_format sent $bytes_sent;
	server {
		listen %s;
		root %q;
		sendfile on;
		access_log sent.log sent;
		location = /ready { access_log off; return 204; }
	}
}
`

// A Server is a running nginx.
type Server struct {
	URL string // of the folder

	process *exec.Cmd
	log     string
}

// Start serves a folder, and keeps the server's own files in a new one inside it.
func Start(folder string) (*Server, error) {
	program, err := exec.LookPath("nginx")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/nginx"); err != nil {
			return nil, errors.New("nginx is not installed; Debian has it in nginx-light")
		}
	}
	folder, err = filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	home, err := os.MkdirTemp(folder, "nginx")
	if err != nil {
		return nil, err
	}
	address, err := freeAddress()
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(home, "nginx.conf"), fmt.Appendf(nil, config, address, folder), 0o666); err != nil {
		return nil, err
	}
	var complaints bytes.Buffer
	s := &Server{"http://" + address, exec.Command(program, "-p", home, "-c", "nginx.conf", "-e", "stderr"), filepath.Join(home, "sent.log")}
	s.process.Stderr = &complaints
	if err := s.process.Start(); err != nil {
		return nil, err
	}
	for deadline := time.Now().Add(10 * time.Second); s.ready() != nil; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.Stop()
			return nil, fmt.Errorf("nginx did not start: %s", &complaints)
		}
	}
	return s, nil
}

func freeAddress() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}

// ready returns once the server has answered. It works on one thread, so it has
// then logged every reply that it finished before.
func (s *Server) ready() error {
	reply, err := (&http.Client{Timeout: 5 * time.Second}).Get(s.URL + "/ready")
	if err != nil {
		return err
	}
	return reply.Body.Close()
}

// Traffic is what a server was asked for, and sent. Bytes includes the headers.
type Traffic struct{ Requests, Bytes int64 }

// Traffic returns that since the last call.
func (s *Server) Traffic() (t Traffic, err error) {
	if err := s.ready(); err != nil {
		return t, err
	}
	log, err := os.ReadFile(s.log)
	if err != nil {
		return t, err
	}
	for line := range strings.FieldsSeq(string(log)) {
		sent, err := strconv.ParseInt(line, 10, 64)
		if err != nil {
			return t, err
		}
		t.Requests, t.Bytes = t.Requests+1, t.Bytes+sent
	}
	return t, os.Truncate(s.log, 0)
}

// Stop ends the server.
func (s *Server) Stop() {
	_ = s.process.Process.Kill() // It may have ended by itself.
	_ = s.process.Wait()
}
