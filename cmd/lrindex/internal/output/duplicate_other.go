//go:build !unix

package output

import "os"

// duplicate fails, as only Unix names its descriptors.
func duplicate(int) (*os.File, error) { return nil, errNotOpen }
