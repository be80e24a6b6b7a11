package main

import (
	"net"
	"testing"

	"github.com/postern-gateway/postern/cmd/internal/drive"
)

func unusedPort(t *testing.T) string {
	t.Helper()
	address, err := drive.FreeAddress()
	must(t, err)
	_, port, err := net.SplitHostPort(address)
	must(t, err)
	return port
}
