// Package disk makes what a command has written last.
package disk

import (
	"errors"
	"os"
	"runtime"
)

// SyncFolder makes a rename outlast a power cut. Windows has no call for that.
func SyncFolder(path string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
