//go:build unix

package storage

import (
	"io/fs"
	"syscall"
)

func ownerOf(file fs.FileInfo) (user, group int, known bool) {
	if stat, ok := file.Sys().(*syscall.Stat_t); ok {
		return int(stat.Uid), int(stat.Gid), true
	}
	return 0, 0, false
}
