package main

import (
	"fmt"
	"runtime/debug"

	"github.com/lrindex/lrindex/storage"
)

// release is the version of the program.
const release = "1.1.0"

// version names the release, the file format and, if known, the commit.
func version() string {
	text := fmt.Sprintf("lrindex %s, format version %d", release, storage.Version)
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				text += fmt.Sprintf(", commit %.12s", setting.Value)
			}
		}
	}
	return text + "\n"
}
