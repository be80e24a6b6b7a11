package drive

import (
	"fmt"
	"net"
	"os"
	"sync/atomic"
)

var portsTried atomic.Int32

// FreeAddress returns a loopback address that nothing listens on. Its port is below those that the
// system hands out, which another program could be given before this one listens.
func FreeAddress() (address string, err error) {
	for range 100 {
		address = fmt.Sprint("127.0.0.1:", 10000+(os.Getpid()*101+int(portsTried.Add(1)))%20000)
		var l net.Listener
		if l, err = net.Listen("tcp", address); err == nil {
			return address, l.Close()
		}
	}
	return "", err
}
