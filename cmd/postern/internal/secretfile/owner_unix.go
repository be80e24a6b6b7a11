//go:build unix

package secretfile

import (
	"io/fs"
	"os"
	"syscall"
)

// ownLike gives a file the owner of another, since the gateway may run as a user who could not
// read what root writes with mode 0600. Nobody else can give a file away.
func ownLike(path string, model fs.FileInfo) error {
	if owner, ok := model.Sys().(*syscall.Stat_t); ok && os.Geteuid() == 0 {
		return os.Chown(path, int(owner.Uid), int(owner.Gid))
	}
	return nil
}
