package storage

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

// readableBy returns an access control list under which only the owner and one
// more user may read. The file's mode then shows a group that may read.
func readableBy(user uint32) []byte {
	const version, owner, namedUser, group, mask, others = 2, 0x01, 0x02, 0x04, 0x10, 0x20
	acl := le.AppendUint32(nil, version)
	for _, entry := range [][2]uint16{{owner, 6}, {namedUser, 4}, {group, 0}, {mask, 4}, {others, 0}} {
		id := ^uint32(0)
		if entry[0] == namedUser {
			id = user
		}
		acl = le.AppendUint32(le.AppendUint16(le.AppendUint16(acl, entry[0]), entry[1]), id)
	}
	return acl
}

func TestReplacementKeepsTheACL(t *testing.T) {
	path, got := save(t, nil), make([]byte, 100)
	if err := unix.Setxattr(filepath.Dir(path), "system.posix_acl_default", readableBy(1111), 0); err != nil {
		t.Skip(err)
	}
	must(t, os.Chmod(path, 0o640))
	commit(t, create(t, path, host), nil)
	if _, err := unix.Getxattr(path, aclAttribute, got); err != unix.ENODATA {
		t.Errorf("a file with no list took its folder's, or gives %v", err)
	}
	must(t, unix.Setxattr(path, aclAttribute, readableBy(2222), 0))
	commit(t, create(t, path, host), nil)
	if n, err := unix.Getxattr(path, aclAttribute, got); err != nil || !bytes.Equal(got[:n], readableBy(2222)) {
		t.Errorf("the list is %v, %v", got, err)
	}
}
