package input

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

const gzipMagic = "\x1f\x8b\x08"

// A gzipReader takes one member at a time, to see what lies between and after
// them. Runs of BGZF members go to an inflater, and others are streamed.
type gzipReader struct {
	src    *bufio.Reader
	owner  *Reader
	member io.Reader // nil between members
	stream gzip.Reader
	blocks inflater
}

func beginsGzip(src *bufio.Reader) (bool, error) { return startsWith(src, gzipMagic) }

func openGzip(src *bufio.Reader, r *Reader) (io.Reader, error) {
	if blockSize(src) > 0 {
		r.layers[len(r.layers)-1] = "BGZF"
	}
	return &gzipReader{src: src, owner: r, blocks: inflater{src: src, threads: r.threads}}, nil
}

func (g *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if g.member == nil {
			if err := g.nextMember(); err != nil {
				return 0, err
			}
		}
		if n, err = g.member.Read(p); err == io.EOF {
			g.member, err = nil, nil
		}
	}
	return n, err
}

func (g *gzipReader) nextMember() error {
	head, err := g.src.Peek(len(gzipMagic))
	switch {
	case err != nil && err != io.EOF:
		return err
	case len(head) == 0 || !bytes.HasPrefix([]byte(gzipMagic), head[:min(len(head), 2)]):
		return g.finish()
	case blockSize(g.src) > 0:
		g.member = &g.blocks
		return nil
	}
	if err := g.stream.Reset(g.src); err != nil {
		return explain("gzip", err)
	}
	g.stream.Multistream(false)
	g.member = &g.stream
	return nil
}

// finish judges what follows the last member, and returns io.EOF if no content
// is lost by stopping there.
func (g *gzipReader) finish() error {
	if g.blocks.unfinished {
		return streamError{errors.New("the BGZF stream is cut short: it lacks the end-of-file block; " +
			"copy or download the file again, or if it is known to be whole, pipe it through gzip -dc")}
	}
	if more, err := holdsContent(g.src); err != nil {
		return err
	} else if more {
		return streamError{errors.New("another file is joined on after the gzip stream; give the files separately")}
	}
	stray, err := io.Copy(io.Discard, g.src)
	if err != nil {
		return err
	}
	if stray > 0 {
		g.owner.warnOfStrayBytes("gzip", stray)
	}
	return io.EOF
}

// holdsContent reports whether what is left of src is more than stray bytes:
// a compressed stream, even after some padding, or whole lines of text.
func holdsContent(src *bufio.Reader) (bool, error) {
	if c, err := findCodec(src); c != nil || err != nil {
		return c != nil, err
	}
	rest, err := src.Peek(src.Size())
	if err != nil && err != io.EOF {
		return false, err
	}
	if bytes.HasPrefix(bytes.TrimLeft(rest, "\x00\r\n"), []byte(gzipMagic)) {
		return true, nil
	}
	rest = bytes.TrimSpace(rest)
	return bytes.IndexByte(rest, 0) < 0 && bytes.ContainsAny(rest, "\n\t"), nil
}
