package dispatch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/hashicorp/go-retryablehttp"

	"github.com/postern-gateway/postern/inbox"
)

// maxAnswerRead is how much of an answer is read. A longer one costs the connection.
const maxAnswerRead = 32 << 10

// A verdict is what an attempt says about its target.
type verdict int

const (
	taken       verdict = iota
	declined            // the target is alive, and objects to this event
	failed              // any other answer, or none
	unreachable         // no connection
	unsendable          // the request could not be made
	unreadable          // the stored event is damaged
)

type answer struct {
	verdict    verdict
	status     int
	err        string
	response   string
	retryAfter string
}

func (a *answer) cause() string {
	if a.status != 0 {
		return "status " + strconv.Itoa(a.status)
	}
	return a.err
}

// A sender makes attempts at one HTTP target.
type sender struct {
	Target
	url      string
	client   *http.Client
	signers  *signers
	scrubber *strings.Replacer
}

func newSender(t Target, sources map[string]Source) *sender {
	transport := &http.Transport{ // no proxy: targets are internal, and their events private
		DialContext:         (&net.Dialer{Timeout: t.Timeout}).DialContext,
		TLSHandshakeTimeout: t.Timeout,
		ForceAttemptHTTP2:   true,
		// All attempts share an HTTP/2 connection, and a timeout does not close it. A ping finds a dead one.
		HTTP2:                  &http.HTTP2Config{SendPingTimeout: 15 * time.Second},
		MaxIdleConnsPerHost:    t.Concurrency,
		IdleConnTimeout:        90 * time.Second,
		DisableCompression:     true,
		MaxResponseHeaderBytes: 64 << 10,
	}
	return &sender{
		Target: t,
		url:    t.URL.String(),
		client: &http.Client{
			Transport: transport,
			// Following a redirect would turn the POST into a GET, and take its headers elsewhere.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
		signers:  &signers{target: t.Secret, sources: sources},
		scrubber: newScrubber(t, sources),
	}
}

func (s *sender) close() { s.client.CloseIdleConnections() }

func (s *sender) send(ctx context.Context, job *inbox.Job, stored inbox.Request) answer {
	m, err := s.compose(job, stored)
	if err != nil {
		return answer{verdict: unsendable, err: s.excerpt(err.Error())}
	}
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	var body any // nil if empty, since net/http sends an empty reader in chunks, which some servers refuse
	if len(m.body) > 0 {
		body = m.body
	}
	address := s.url
	if query := m.sign(m.header); query != "" {
		extended := *s.URL
		extended.RawQuery = strings.TrimPrefix(extended.RawQuery+"&"+query, "&")
		address = extended.String()
	}
	request, err := retryablehttp.NewRequestWithContext(ctx, http.MethodPost, address, body)
	if err != nil {
		return answer{verdict: unsendable, err: s.excerpt(withoutURL(err).Error())}
	}
	request.Header = m.header

	// The schedule belongs to the inbox. This client only makes up for a connection that the target
	// closed while it was idle.
	client := retryablehttp.Client{
		HTTPClient:   s.client,
		RetryMax:     1,
		CheckRetry:   retryIfBroken,
		Backoff:      func(_, _ time.Duration, _ int, _ *http.Response) time.Duration { return 0 },
		PrepareRetry: func(r *http.Request) error { r.Header = r.Header.Clone(); m.sign(r.Header); return nil },
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
	}
	response, err := client.Do(request)
	if err != nil {
		return s.failure(ctx, err)
	}
	defer response.Body.Close()
	a := answer{verdict: verdictOf(response.StatusCode), status: response.StatusCode, retryAfter: response.Header.Get("Retry-After")}
	if response.ContentLength != 0 {
		text, _ := io.ReadAll(io.LimitReader(response.Body, maxAnswerRead)) // the status has decided
		a.response = s.excerpt(string(text))
	}
	return a
}

func (s *sender) failure(ctx context.Context, err error) answer {
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "dial" {
		return answer{verdict: unreachable, err: s.excerpt(op.Error())}
	}
	if ctx.Err() != nil {
		return answer{verdict: failed, err: fmt.Sprintf("no answer within %s", s.Timeout)}
	}
	if isBroken(err) {
		return answer{verdict: failed, err: "the target closed the connection without an answer"}
	}
	return answer{verdict: failed, err: s.excerpt(withoutURL(err).Error())}
}

func verdictOf(status int) verdict {
	switch status {
	case http.StatusBadRequest, http.StatusConflict, http.StatusGone, http.StatusRequestEntityTooLarge,
		http.StatusUnsupportedMediaType, http.StatusUnprocessableEntity:
		return declined
	}
	if status/100 == 2 {
		return taken
	}
	return failed
}

func retryIfBroken(ctx context.Context, _ *http.Response, err error) (bool, error) {
	return ctx.Err() == nil && isBroken(err), nil
}

func isBroken(err error) bool {
	return err != nil && (errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, syscall.ECONNRESET) || errors.Is(err, syscall.EPIPE) ||
		strings.Contains(err.Error(), "server closed idle connection")) // net/http does not export this one
}

// withoutURL takes off the layer in which net/http quotes the URL, tokens and all.
func withoutURL(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err
	}
	return err
}
