package output

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func created(t *testing.T) (o *Output, path string) {
	path = filepath.Join(t.TempDir(), "out.tsv")
	o, err := Create(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	return o, path
}

func TestAbortIsFinal(t *testing.T) {
	o, path := created(t)
	o.Abort()
	err := o.Commit()
	if left, _ := os.ReadDir(filepath.Dir(path)); err == nil || len(left) > 0 {
		t.Errorf("Commit gives %v, and the folder holds %v", err, left)
	}
}

func TestFailedCommitIsReported(t *testing.T) {
	o, path := created(t)
	if err := os.Mkdir(path, 0o777); err != nil {
		t.Fatal(err)
	}
	if err := o.Commit(); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("error %v", err)
	}
}
