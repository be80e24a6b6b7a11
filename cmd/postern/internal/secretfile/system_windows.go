package secretfile

import "io/fs"

// ownLike has nothing to do: a new file inherits its folder's permissions.
func ownLike(string, fs.FileInfo) error { return nil }

// syncFolder has nothing to do: Windows cannot sync a folder.
func syncFolder(string) error { return nil }
