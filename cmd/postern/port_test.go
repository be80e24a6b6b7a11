package main

import (
	"net"
	"os"
	"strconv"
	"sync/atomic"
	"testing"
)

// unusedPort stays clear of the ports that the system hands out, which another test could get
// before this one listens.
func unusedPort(t *testing.T) string {
	t.Helper()
	for range 100 {
		port := strconv.Itoa(10000 + (os.Getpid()*100+int(portsTried.Add(1)))%20000)
		if listener, err := net.Listen("tcp", "127.0.0.1:"+port); err == nil {
			must(t, listener.Close())
			return port
		}
	}
	t.Fatal("no port is free")
	return ""
}

var portsTried atomic.Int32
