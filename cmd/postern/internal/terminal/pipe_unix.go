//go:build unix

package terminal

import (
	"os"

	"golang.org/x/sys/unix"
)

// ReaderGone reports whether f is a pipe that nobody reads any longer, without writing to it.
func ReaderGone(f *os.File) bool {
	files := []unix.PollFd{{Fd: int32(f.Fd())}}
	_, err := unix.Poll(files, 0)
	return err == nil && files[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0
}
