package mem

import "os"

// Available returns the bytes that the process can take without swapping or
// being killed, or math.MaxInt64 if the system does not say.
func Available() int64 { return availableIn(os.DirFS("/")) }
