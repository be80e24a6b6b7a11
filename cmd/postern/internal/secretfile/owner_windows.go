package secretfile

import "io/fs"

// ownLike has nothing to do: a new file inherits its folder's permissions.
func ownLike(string, fs.FileInfo) error { return nil }
