package limit

import (
	"container/list"
	"context"
	"crypto/tls"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
)

// headerBytesPerPlace makes an unfinished header count against the limit: parsed, this many bytes of
// short lines take as much memory as a connection does.
const headerBytesPerPlace = 2 << 10

// Listener keeps a server within a number of connections. Beyond it, the connection that has kept
// the server waiting longest is closed.
//
// The server must use ConnContext and ConnState.
type Listener struct {
	net.Listener
	limit   int
	onEvict func()

	mu      sync.Mutex
	places  int
	waiting list.List // of *conn that owe the server bytes, longest wait first
}

// NewListener wraps a listener. onEvict is called for each connection that it closes.
func NewListener(l net.Listener, limit int, onEvict func()) *Listener {
	return &Listener{Listener: l, limit: limit, onEvict: onEvict}
}

type conn struct {
	net.Conn
	listener *Listener
	header   atomic.Int64 // bytes read of the request's header; -1 once it is complete

	places   int // 0 once closed
	position *list.Element
}

// Accept returns the next connection, having made room for it.
func (l *Listener) Accept() (net.Conn, error) {
	accepted, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	c := &conn{Conn: accepted, listener: l}
	l.mu.Lock()
	c.position = l.waiting.PushBack(c)
	c.occupy(1)
	l.mu.Unlock()
	l.makeRoom()
	return c, nil
}

// Idle reports whether no connection is open.
func (l *Listener) Idle() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.places == 0
}

func (l *Listener) makeRoom() {
	for {
		l.mu.Lock()
		longest := l.waiting.Front()
		if l.places <= l.limit || longest == nil {
			l.mu.Unlock()
			return
		}
		c := longest.Value.(*conn)
		c.leave()
		l.mu.Unlock()
		_ = c.Conn.Close() // its goroutine sees that, and ends
		l.onEvict()
	}
}

func (c *conn) occupy(places int) {
	c.listener.places += places - c.places
	c.places = places
}

func (c *conn) stopWaiting() {
	if c.position != nil {
		c.listener.waiting.Remove(c.position)
		c.position = nil
	}
}

func (c *conn) leave() {
	c.stopWaiting()
	c.occupy(0)
}

// change runs f under the lock, unless the connection is closed.
func (c *conn) change(f func()) {
	c.listener.mu.Lock()
	defer c.listener.mu.Unlock()
	if c.places > 0 {
		f()
	}
}

func (c *conn) Read(p []byte) (int, error) {
	// The first read of a request may hold its whole body, so only a header that calls for more counts.
	if read := c.header.Load(); read >= headerBytesPerPlace {
		c.change(func() { c.occupy(min(1+int(read/headerBytesPerPlace), c.listener.limit)) })
		c.listener.makeRoom()
	}
	n, err := c.Conn.Read(p)
	if read := c.header.Load(); read >= 0 {
		c.header.CompareAndSwap(read, read+int64(n))
	}
	return n, err
}

func (c *conn) Close() error {
	c.change(c.leave)
	return c.Conn.Close()
}

// CloseWrite lets net/http end a refusal gently, so that a sender that is still writing can read it.
func (c *conn) CloseWrite() error {
	if tcp, ok := c.Conn.(*net.TCPConn); ok {
		return tcp.CloseWrite()
	}
	return nil
}

func unwrap(c net.Conn) *conn {
	if secure, ok := c.(*tls.Conn); ok {
		c = secure.NetConn()
	}
	limited, _ := c.(*conn)
	return limited
}

// ConnState is for [http.Server.ConnState].
func ConnState(nc net.Conn, state http.ConnState) {
	c := unwrap(nc)
	if c == nil || state != http.StateActive && state != http.StateIdle {
		return
	}
	c.change(func() {
		c.stopWaiting()
		c.position = c.listener.waiting.PushBack(c)
		if state == http.StateActive {
			c.header.Store(-1)
		} else {
			c.header.Store(0)
			c.occupy(1)
		}
	})
}

type connKey struct{}

// ConnContext is for [http.Server.ConnContext].
func ConnContext(ctx context.Context, c net.Conn) context.Context {
	return context.WithValue(ctx, connKey{}, unwrap(c))
}

// Protect keeps a request's connection open until it is answered: it is now the sender that waits.
func Protect(ctx context.Context) {
	if c, _ := ctx.Value(connKey{}).(*conn); c != nil {
		c.change(c.stopWaiting)
	}
}
