package cli

import "testing"

func TestSizeFlag(t *testing.T) {
	const refused = 0
	for text, want := range map[string]int64{
		"512M": 512 << 20, "8g": 8 << 30, "1.5GiB": 3 << 29, "280MB": 280 << 20, "010K": 10 << 10, "2T": 2 << 40, "4096": 4096,
		"": refused, "G": refused, "0": refused, "-1G": refused, "1e3": refused, "8X": refused, "1..5G": refused, "9999999T": refused,
	} {
		var got int64
		if err := Size(&got).Set(text); got != want || (err != nil) != (want == refused) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}
