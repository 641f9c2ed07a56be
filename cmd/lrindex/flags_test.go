package main

import "testing"

func TestSizeFlag(t *testing.T) {
	const refused = 0
	for text, want := range map[string]int64{
		"512M": 512 << 20, "8g": 8 << 30, "1.5GiB": 3 << 29, "280MB": 280 << 20, "010K": 10 << 10, "2T": 2 << 40, "4096": 4096,
		"": refused, "G": refused, "0": refused, "-1G": refused, "1e3": refused, "8X": refused, "1..5G": refused, "9999999T": refused,
	} {
		var got int64
		if err := (sizeFlag{&got}).Set(text); got != want || (err != nil) != (want == refused) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestUnits(t *testing.T) {
	for _, c := range [][2]string{
		{commas(0), "0"}, {commas(999), "999"}, {commas(1000), "1,000"}, {commas(12_003_040), "12,003,040"},
		{byteSize(1), "1 byte"}, {byteSize(1023), "1,023 bytes"}, {byteSize(1536), "1.5 KiB"}, {byteSize(5 << 30), "5.0 GiB"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
