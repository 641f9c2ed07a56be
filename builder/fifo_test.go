//go:build linux || darwin

package builder

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestCancelWhileANamedPipeHasNoWriter(t *testing.T) {
	folder := t.TempDir()
	fifo := filepath.Join(folder, "fifo")
	if err := syscall.Mkfifo(fifo, 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := Build(ctx, filepath.Join(folder, "out"), []string{fifo}, Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
	if writer, err := os.OpenFile(fifo, os.O_WRONLY|syscall.O_NONBLOCK, 0); err == nil {
		writer.Close() // That ends the abandoned wait.
	}
}
