package units

import "testing"

func TestUnits(t *testing.T) {
	for _, c := range [][2]string{
		{Commas(0), "0"}, {Commas(999), "999"}, {Commas(1000), "1,000"}, {Commas(12_003_040), "12,003,040"},
		{Bytes(1), "1 byte"}, {Bytes(1023), "1,023 bytes"}, {Bytes(1536), "1.5 KiB"}, {Bytes(5 << 30), "5.0 GiB"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
