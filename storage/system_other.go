//go:build !linux

package storage

var host = portable
