package api

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/postern-gateway/postern/providers"
)

// Client calls a running gateway. The gateway's refusals come back as an [*Error].
type Client struct {
	base  string
	token *providers.Secret // a pointer, so that printing a Client does not show it
	http  *http.Client
}

// NewClient returns a client for the admin listener at a base URL, such as http://127.0.0.1:8081.
// trust may be nil.
func NewClient(baseURL string, token providers.Secret, trust *tls.Config) *Client {
	transport := &http.Transport{
		DialContext:           (&net.Dialer{Timeout: 10 * time.Second}).DialContext,
		TLSClientConfig:       trust,
		TLSHandshakeTimeout:   10 * time.Second,
		ResponseHeaderTimeout: time.Minute,
		IdleConnTimeout:       30 * time.Second,
	}
	return &Client{strings.TrimSuffix(baseURL, "/"), &token, &http.Client{Transport: transport}}
}

// EventQuery selects events. A zero field selects all.
type EventQuery struct {
	Source, Type, Subject, DeliveryID string
	Status                            string // of the delivery to Target if that is set, else of the event
	Target                            string
	Since, Until                      string // of arrival: RFC 3339, a date, or an age such as 2h
	Where                             string // a rule
	Limit                             int
	Cursor                            string
}

func (q *EventQuery) encode() string {
	values := url.Values{}
	for name, value := range map[string]string{
		"source": q.Source, "type": q.Type, "subject": q.Subject, "delivery_id": q.DeliveryID, "status": q.Status,
		"target": q.Target, "since": q.Since, "until": q.Until, "where": q.Where, "cursor": q.Cursor,
	} {
		if value != "" {
			values.Set(name, value)
		}
	}
	if q.Limit != 0 {
		values.Set("limit", strconv.Itoa(q.Limit))
	}
	return values.Encode()
}

// Events returns one page of events.
func (c *Client) Events(ctx context.Context, q EventQuery) (EventPage, error) {
	return call[EventPage](ctx, c, http.MethodGet, "/events?"+q.encode())
}

// Event returns an event with its request, deliveries and attempts.
func (c *Client) Event(ctx context.Context, id string) (EventDetail, error) {
	return call[EventDetail](ctx, c, http.MethodGet, "/events/"+url.PathEscape(id))
}

// Replay routes an event again by today's rules, and delivers it again.
func (c *Client) Replay(ctx context.Context, id string) (Replayed, error) {
	return call[Replayed](ctx, c, http.MethodPost, "/events/"+url.PathEscape(id)+"/replay")
}

// Targets returns the state of every target.
func (c *Client) Targets(ctx context.Context) (TargetList, error) {
	return call[TargetList](ctx, c, http.MethodGet, "/targets")
}

// Pause holds a target's deliveries back until Resume, also across restarts.
func (c *Client) Pause(ctx context.Context, target string) (Target, error) {
	return call[Target](ctx, c, http.MethodPost, "/targets/"+url.PathEscape(target)+"/pause")
}

// Resume ends a pause.
func (c *Client) Resume(ctx context.Context, target string) (Target, error) {
	return call[Target](ctx, c, http.MethodPost, "/targets/"+url.PathEscape(target)+"/resume")
}

// Reload has the gateway read its configuration file again.
func (c *Client) Reload(ctx context.Context) (Reloaded, error) {
	return call[Reloaded](ctx, c, http.MethodPost, "/reload")
}

// Backup returns a stream of the whole inbox as it is now. The caller closes it.
func (c *Client) Backup(ctx context.Context) (io.ReadCloser, error) {
	return c.open(ctx, http.MethodGet, "/backup")
}

func call[T any](ctx context.Context, c *Client, method, path string) (answer T, err error) {
	body, err := c.open(ctx, method, path)
	if err != nil {
		return answer, err
	}
	defer body.Close()
	if err := json.NewDecoder(body).Decode(&answer); err != nil {
		return answer, fmt.Errorf("the answer from %s is not Postern's: %w", c.base, err)
	}
	return answer, nil
}

func (c *Client) open(ctx context.Context, method, path string) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.base+"/api/v1"+path, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "Bearer "+string(*c.token))
	response, err := c.http.Do(request)
	if err != nil {
		return nil, fmt.Errorf("no answer from the gateway at %s; is `postern serve` running? (%w)", c.base, errors.Unwrap(err))
	}
	if response.StatusCode == http.StatusOK {
		return response.Body, nil
	}
	defer response.Body.Close()
	refusal := &Error{Status: response.StatusCode}
	if json.NewDecoder(io.LimitReader(response.Body, 1<<20)).Decode(refusal) != nil || refusal.Message == "" {
		refusal.Message = fmt.Sprintf("%s answered %d, and not as Postern's admin API would; check admin.listen", c.base, response.StatusCode)
	}
	return nil, refusal
}
