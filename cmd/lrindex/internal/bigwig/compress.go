package bigwig

import (
	"bytes"
	"runtime"
	"sync"

	"github.com/klauspost/compress/zlib"
)

const (
	batchSize  = 256 << 10 // bytes that are worth a goroutine
	maxBatches = 32        // that are compressed at once, however many CPUs there are
)

// A compressor compresses blocks on several threads, and adds them to their
// layers in the order they came. It remembers its first error.
type compressor struct {
	filling *batch
	running []*batch // oldest first
	err     error
}

// A batch is blocks that one goroutine compresses, each as its own zlib stream.
type batch struct {
	blocks []block
	raw    []byte
	packed bytes.Buffer
	zlib   *zlib.Writer
	done   sync.WaitGroup
}

type block struct {
	layer       *layer
	bounds      bounds
	raw, packed int // sizes
}

// add copies raw, to be a block of l.
func (c *compressor) add(l *layer, r bounds, raw []byte) {
	if c.filling == nil {
		c.filling = new(batch)
	}
	b := c.filling
	b.blocks = append(b.blocks, block{layer: l, bounds: r, raw: len(raw)})
	b.raw = append(b.raw, raw...)
	if len(b.raw) < batchSize {
		return
	}
	c.start()
	if len(c.running) > min(2*runtime.GOMAXPROCS(0), maxBatches) {
		c.filling = c.finishOldest()
	}
}

// drain waits until every block is in its layer.
func (c *compressor) drain() error {
	if c.filling != nil {
		c.start()
	}
	for len(c.running) > 0 {
		c.finishOldest()
	}
	return c.err
}

func (c *compressor) start() {
	b := c.filling
	c.filling, c.running = nil, append(c.running, b)
	b.done.Go(b.compress)
}

// finishOldest returns the batch it finished, emptied for reuse.
func (c *compressor) finishOldest() *batch {
	b := c.running[0]
	c.running = c.running[1:]
	b.done.Wait()
	for _, block := range b.blocks {
		if c.err == nil {
			c.err = block.layer.add(block.bounds, b.packed.Next(block.packed))
		}
	}
	b.blocks, b.raw = b.blocks[:0], b.raw[:0]
	b.packed.Reset()
	return b
}

// compress cannot fail, since the level is valid and it writes to memory.
func (b *batch) compress() {
	if b.zlib == nil {
		b.zlib, _ = zlib.NewWriterLevel(nil, zlib.BestSpeed)
	}
	raw := b.raw
	for i := range b.blocks {
		block, before := &b.blocks[i], b.packed.Len()
		b.zlib.Reset(&b.packed)
		_, _ = b.zlib.Write(raw[:block.raw])
		_ = b.zlib.Close()
		raw, block.packed = raw[block.raw:], b.packed.Len()-before
	}
}
