//go:build unix

package output

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// A mistyped number must not send rows to a file that lrindex itself has open.
func TestDescriptorThatWasNotInherited(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "own"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := Create(fmt.Sprint("/dev/fd/", file.Fd()), nil); !errors.Is(err, errNotOpen) {
		t.Errorf("error %v", err)
	}
}
