package remote

import "testing"

func TestName(t *testing.T) {
	for address, want := range map[string]string{
		"https://host/a/x.lri":                 "https://host/a/x.lri",
		"HTTP://me:SECRET@host:80/x?SECRET#y":  "HTTP://host:80/x",
		"https://SECRET@host?SECRET":           "https://host",
		"https://me:SE@CRET@[::1]:80/x#SECRET": "https://[::1]:80/x",
		"https://[::1]/x@2.lri?to=a@SECRET":    "https://[::1]/x@2.lri",
		"https://host:80/x@2.lri":              "https://host:80/x@2.lri",
		"https://me:SEC/RET@host/x?SECRET":     "https://host/x",
		"https://me:/SECRET@host/x":            "https://host/x",
		"https://me:SEC?RET@host/x":            "https://...",
		"s3://bucket/x?SECRET":                 "s3://bucket/x",
	} {
		if got := Name(address); got != want || !IsURL(address) {
			t.Errorf("%s: got %s, want %s", address, got, want)
		}
	}
	for _, path := range []string{"x.lri", "http:x", "C://x.lri", "./http://x", "a/b://x", "x?y"} {
		if IsURL(path) {
			t.Errorf("%s is a path", path)
		}
	}
}
