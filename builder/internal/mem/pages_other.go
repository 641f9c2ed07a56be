//go:build !linux

package mem

var system = portable
