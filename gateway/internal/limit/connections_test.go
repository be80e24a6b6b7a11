package limit

import (
	"errors"
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"
)

// pipes is a listener whose senders never send.
type pipes struct{ net.Listener }

func (pipes) Accept() (net.Conn, error) {
	server, _ := net.Pipe()
	return server, nil
}

func TestAConnectionIsNotClosedForTheServersOwnSlowness(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := NewListener(pipes{}, 1, func() {})
		first, err := l.Accept()
		if err != nil {
			t.Fatal(err)
		}
		go func() { _, _ = l.Accept() }() // it waits for room, and pipes cannot fail
		time.Sleep(10 * grace)

		start := time.Now()
		_, err = first.Read(make([]byte, 1))
		if waited := time.Since(start); !errors.Is(err, io.ErrClosedPipe) || waited < grace {
			t.Errorf("the first read ended after %v with %v; want it closed once its grace is over", waited, err)
		}
	})
}
