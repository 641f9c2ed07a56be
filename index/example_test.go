package index_test

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/lrindex/lrindex/index"
)

// The paper's example goes from its useful LLRs to sections, and from those to
// answers, without a file.
func Example() {
	text := &index.Text{ // aaababaabaaabaaab
		Alphabet: index.Bytes, Letters: []byte("ab"), Bits: 1, Len: 18,
		Packed:   []byte{0b00010100, 0b10001000, 0b10000000},
		Segments: []index.Span{{Start: 0, End: 17}},
		Starts:   []int64{0, 18},
		Names:    []byte("s"), NameStarts: []int64{0, 1},
	}
	useful := index.Useful{Marks: []uint64{
		1<<0 | 1<<4 | 1<<6 | 1<<9 | 1<<10,
		1<<4 | 1<<7 | 1<<12 | 1<<13 | 1<<16,
	}}
	marks, _ := index.MarkParts(text, useful.Marks)
	parts := slices.Concat(index.TextParts(text, false), marks, index.RepeatParts(text, useful, false, false))

	sections := map[string]index.Section{}
	for _, part := range parts {
		s := index.Section{Data: make([]byte, part.Size), Checked: make([]atomic.Uint32, 1)}
		part.Fill(s.Data, 0)
		s.Checked[0].Store(1) // Its one block needs no check.
		sections[part.Tag] = s
	}
	view := index.NewView(func(tag string) (index.Section, bool) {
		s, ok := sections[tag]
		return s, ok
	})
	fmt.Println(view.AllLongest(nil, index.Span{Start: 10, End: 12}))
	// Output: [{6 13} {10 17}]
}
