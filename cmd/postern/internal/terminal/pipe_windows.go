package terminal

import "os"

// ReaderGone is always false here, where only a write finds that a pipe is closed.
func ReaderGone(*os.File) bool { return false }
