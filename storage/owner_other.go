//go:build !unix

package storage

import "io/fs"

func ownerOf(fs.FileInfo) (user, group int, known bool) { return 0, 0, false }
