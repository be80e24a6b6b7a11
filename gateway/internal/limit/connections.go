package limit

import (
	"container/list"
	"context"
	"crypto/tls"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// Parsed, a header of short lines takes fifteen times its size. So only largeHeaders connections
	// at a time may read more than freeHeader bytes before their header is complete.
	freeHeader     = 2 << 10
	largeHeaders   = 256
	headerPatience = 3 * time.Second

	// A request of less than smallRequest bytes waits for no memory. While it waits for the server
	// instead, it gets up to mostSpared further grace periods.
	smallRequest = 8 << 10
	mostSpared   = 10
)

// Listener keeps a server within a number of connections. Beyond it, the connection that has kept
// the server waiting longest is closed, once its grace period is over. Until then newcomers wait in
// the socket's queue.
//
// The server must use ConnContext and ConnState.
type Listener struct {
	net.Listener
	limit   int
	onEvict func()
	headers *Pool

	mu      sync.Mutex
	open    int
	waiting list.List // of *conn that owe the server bytes, longest wait first
}

// NewListener wraps a listener. onEvict is called for each connection that it closes.
func NewListener(l net.Listener, limit int, onEvict func()) *Listener {
	return &Listener{Listener: l, limit: limit, onEvict: onEvict, headers: NewPool(largeHeaders)}
}

type conn struct {
	net.Conn
	listener   *Listener
	header     atomic.Int64 // bytes read of the request's header; -1 once it is complete
	received   atomic.Int64 // bytes read of the request
	reading    atomic.Int32 // calls of Read that are under way
	queued     atomic.Bool  // for room to read a large header
	headerHold atomic.Pointer[Hold]

	// The listener's lock guards these.
	closed   bool
	since    time.Time
	spared   int           // times since the request began
	position *list.Element // in waiting, or nil
}

// Accept returns the next connection, once there is room for it.
func (l *Listener) Accept() (net.Conn, error) {
	accepted, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	for !l.makeRoom() {
		time.Sleep(settleInterval)
	}
	c := &conn{Conn: accepted, listener: l}
	c.change(func() {
		l.open++
		c.startWaiting()
	})
	return c, nil
}

func (l *Listener) makeRoom() bool {
	l.mu.Lock()
	full := l.open >= l.limit
	var slowest *conn
	for first := l.waiting.Front(); full && slowest == nil && first != nil; first = l.waiting.Front() {
		c := first.Value.(*conn)
		if time.Since(c.since) <= grace {
			break
		}
		if c.spared++; c.spared <= mostSpared && c.waitsForServer() {
			c.startWaiting()
		} else {
			slowest = c
			c.leave()
		}
	}
	l.mu.Unlock()
	if slowest != nil {
		slowest.evict()
	}
	return !full || slowest != nil
}

// Idle reports whether no connection is open.
func (l *Listener) Idle() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.open == 0
}

// change runs f under the listener's lock, unless the connection is closed.
func (c *conn) change(f func()) {
	c.listener.mu.Lock()
	defer c.listener.mu.Unlock()
	if !c.closed {
		f()
	}
}

// waitsForServer reports whether a busy server has yet to read or handle what a small request has sent.
func (c *conn) waitsForServer() bool {
	return c.received.Load() < smallRequest && !c.queued.Load() && (c.reading.Load() == 0 || hasUnread(c.Conn))
}

func (c *conn) startWaiting() {
	c.stopWaiting()
	c.since, c.position = time.Now(), c.listener.waiting.PushBack(c)
}

func (c *conn) stopWaiting() {
	if c.position != nil {
		c.listener.waiting.Remove(c.position)
		c.position = nil
	}
}

func (c *conn) leave() {
	c.stopWaiting()
	c.closed = true
	c.listener.open--
}

// evict cuts the connection. Its goroutine sees that, and calls Close.
func (c *conn) evict() {
	_ = c.Conn.Close()
	c.listener.onEvict()
}

func (c *conn) Read(p []byte) (int, error) {
	c.reading.Add(1)
	defer c.reading.Add(-1)
	n, err := c.read(p)
	c.received.Add(int64(n))
	return n, err
}

func (c *conn) read(p []byte) (int, error) {
	read := c.header.Load()
	if read < 0 || c.headerHold.Load() != nil {
		return c.Conn.Read(p)
	}
	if read < freeHeader {
		n, err := c.Conn.Read(p[:min(int64(len(p)), freeHeader-read)])
		c.header.CompareAndSwap(read, read+int64(n))
		return n, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), headerPatience)
	defer cancel()
	c.queued.Store(true)
	hold, err := c.listener.headers.Take(ctx, 1, &Reader{Interrupt: func() { go c.evict() }})
	c.queued.Store(false)
	if err != nil {
		c.evict()
		return 0, net.ErrClosed
	}
	c.headerHold.Store(hold)
	return c.Conn.Read(p)
}

func (c *conn) endHeader() {
	c.header.Store(-1)
	if hold := c.headerHold.Swap(nil); hold != nil {
		hold.Release()
	}
}

func (c *conn) Close() error {
	c.change(c.leave)
	c.endHeader()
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
	c.header.Store(-1)
	if hold := c.headerHold.Load(); hold != nil {
		hold.Keep() // the parsed header takes its memory until HeaderChecked
	}
	if state == http.StateIdle {
		c.endHeader()
		c.header.Store(0)
		c.received.Store(0)
	}
	c.change(func() {
		c.spared = 0
		c.startWaiting()
	})
}

type connKey struct{}

// ConnContext is for [http.Server.ConnContext].
func ConnContext(ctx context.Context, c net.Conn) context.Context {
	return context.WithValue(ctx, connKey{}, unwrap(c))
}

// HeaderChecked gives up a request's room for a large header, which the handler has now found small
// enough, or has dropped. Otherwise it is held until the request is answered.
func HeaderChecked(ctx context.Context) {
	if c, _ := ctx.Value(connKey{}).(*conn); c != nil {
		c.endHeader()
	}
}

// Protect keeps a request's connection open until it is answered: it is now the sender that waits.
func Protect(ctx context.Context) {
	if c, _ := ctx.Value(connKey{}).(*conn); c != nil {
		c.change(c.stopWaiting)
	}
}
