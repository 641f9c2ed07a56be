// Package packed has the mismatch sorter's names for a part of package corpus.
package packed

import "github.com/lrindex/lrindex/builder/internal/corpus"

type Text = corpus.Text

const WindowBits = corpus.WindowBits

func Window(text []byte, bit uint64) uint64 { return corpus.Window(text, bit) }
func NewText(c *corpus.Corpus) *Text        { return corpus.NewText(c) }
func Memory(c *corpus.Corpus) int64         { return corpus.TextMemory(c) }
