package dispatch

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/singleflight"

	"github.com/postern-gateway/postern/inbox"
)

const longestNATSDial = 5 * time.Second

// natsCarrier publishes messages to a JetStream stream.
type natsCarrier struct {
	Target
	dialling singleflight.Group

	mu     sync.Mutex
	stream jetstream.JetStream // nil until it is connected
}

func newNATSCarrier(t Target) *natsCarrier { return &natsCarrier{Target: t} }

func (c *natsCarrier) carry(ctx context.Context, job *inbox.Job, m *message) answer {
	stream, err := c.connect()
	if err != nil {
		return answer{verdict: unreachable, err: fmt.Sprintf("cannot connect to NATS at %s: %v", c.URL.Host, err)}
	}
	m.sign(m.header)
	subject := c.Subject.of(&job.Event)
	// The stream drops a retry of this delivery, but not another target's copy or a replay.
	id := fmt.Sprintf("%s:%s:%d", job.Event.ID, c.Name, job.Delivery.Replay)
	ack, err := stream.PublishMsg(ctx, &nats.Msg{Subject: subject, Header: nats.Header(m.header), Data: m.body},
		jetstream.WithMsgID(id), jetstream.WithRetryAttempts(0))
	switch {
	case err == nil && ack.Duplicate:
		return answer{verdict: taken, response: fmt.Sprintf("stream %s had it already, as message %d", ack.Stream, ack.Sequence)}
	case err == nil:
		return answer{verdict: taken, response: fmt.Sprintf("stream %s, message %d", ack.Stream, ack.Sequence)}
	case errors.Is(err, jetstream.ErrNoStreamResponse), errors.Is(err, jetstream.ErrInvalidJSAck):
		return answer{verdict: failed, err: fmt.Sprintf("no JetStream stream takes the subject %s; create one, or add the subject to one", subject)}
	case errors.Is(err, nats.ErrMaxPayload):
		return answer{verdict: declined, err: fmt.Sprintf("the message is larger than the server's max_payload of %d bytes", stream.Conn().MaxPayload())}
	case ctx.Err() != nil && stream.Conn().LastError() != nil:
		return answer{verdict: failed, err: fmt.Sprintf("no acknowledgement within %s: %v", c.Timeout, stream.Conn().LastError())}
	case ctx.Err() != nil:
		return answer{verdict: failed, err: fmt.Sprintf("no acknowledgement within %s; check that a JetStream stream takes the subject %s", c.Timeout, subject)}
	}
	return answer{verdict: failed, err: err.Error()}
}

// connect returns the connection, and makes a new one if it has broken. The library's own reconnecting
// is off: it would hold messages in memory, and send them long after their attempts have failed.
func (c *natsCarrier) connect() (jetstream.JetStream, error) {
	if stream := c.connected(); stream != nil {
		return stream, nil
	}
	made, err, _ := c.dialling.Do("", func() (any, error) {
		if stream := c.connected(); stream != nil {
			return stream, nil
		}
		return c.dial()
	})
	stream, _ := made.(jetstream.JetStream) // nil with an error
	return stream, err
}

func (c *natsCarrier) connected() jetstream.JetStream {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.stream == nil || c.stream.Conn().IsClosed() {
		return nil
	}
	return c.stream
}

func (c *natsCarrier) dial() (jetstream.JetStream, error) {
	options := []nats.Option{
		nats.Name("postern " + c.Name), nats.NoReconnect(), nats.Timeout(min(c.Timeout, longestNATSDial)), nats.FlusherTimeout(c.Timeout),
		nats.PingInterval(10 * time.Second),
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // the default prints; attempts report LastError
	}
	if c.Credentials != "" {
		options = append(options, nats.UserCredentials(c.Credentials))
	}
	// These stay out of the URL, which the library cuts at each comma and quotes in its errors.
	if password, ok := c.URL.User.Password(); ok {
		options = append(options, nats.UserInfo(c.URL.User.Username(), password))
	} else if token := c.URL.User.Username(); token != "" {
		options = append(options, nats.Token(token))
	}
	conn, err := nats.Connect(c.URL.Scheme+"://"+c.URL.Host, options...)
	if err != nil {
		return nil, err
	}
	stream, err := jetstream.New(conn)
	if err != nil {
		conn.Close()
		return nil, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stream = stream
	return stream, nil
}

func (c *natsCarrier) close() {
	if stream := c.connected(); stream != nil {
		stream.Conn().Close()
	}
}
