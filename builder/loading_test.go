package builder

import (
	"errors"
	"testing"

	"github.com/lrindex/lrindex/index"
)

func TestWrongShapeOptions(t *testing.T) {
	for _, o := range []Options{
		{Exclude: []string{"chr[1"}},
		{Mask: []Region{{"a", -1, 2}}},
		{Mask: []Region{{"a", 3, 2}}},
		{Mask: []Region{{"a", 1, 2}}, Alphabet: index.Bytes},
	} {
		if _, _, err := BuildBytes(t.Context(), "input", []byte(">a\nGATTACA\n"), o); !errors.Is(err, ErrOptions) {
			t.Errorf("%+v: %v", o, err)
		}
	}
}

func TestMaskCountsAsMemory(t *testing.T) {
	need := func(regions int) int64 {
		o := Options{Memory: 1, Mask: make([]Region, regions)}
		for i := range o.Mask {
			o.Mask[i].Record = "a"
		}
		_, _, err := BuildBytes(t.Context(), "input", []byte(">a\nGATTACA\n"), o)
		refused, ok := err.(*MemoryError)
		if !ok {
			t.Fatal(err)
		}
		return refused.Need
	}
	if more := need(100_000) - need(0); more < 100_000*32 {
		t.Errorf("100,000 regions take only %d bytes", more)
	}
}
