// Package api is the admin API as its users see it: the JSON of /api/v1, and a client.
package api

import (
	"net/http"
	"time"
)

// Event is an event in a list.
type Event struct {
	ID         string    `json:"id"`
	Source     string    `json:"source"`
	Provider   string    `json:"provider"`
	Type       string    `json:"type"`
	Subject    string    `json:"subject"`
	Outcome    string    `json:"outcome"`
	DeliveryID string    `json:"delivery_id"`
	Time       time.Time `json:"time"`
	ReceivedAt time.Time `json:"received_at"`
	Status     string    `json:"status"` // unrouted, pending, delivered or dead
	Targets    []string  `json:"targets"`
}

// EventPage is a part of a list, newest first. It may be short, or empty, before the list's end.
type EventPage struct {
	Items      []Event `json:"items"`
	NextCursor *string `json:"next_cursor"` // nil at the end
}

// EventDetail is all that is known of an event.
type EventDetail struct {
	Event
	Request    Request     `json:"request"`
	Routes     []string    `json:"routes"`
	RuleErrors []RuleError `json:"rule_errors"`
	Deliveries []Delivery  `json:"deliveries"`
}

// Request is what the sender sent, with credentials hidden and the body inflated.
type Request struct {
	Headers    http.Header `json:"headers"`
	Body       *string     `json:"body,omitempty"`        // if it is UTF-8
	BodyBase64 []byte      `json:"body_base64,omitempty"` // if it is not
	Error      string      `json:"error,omitempty"`       // if it is damaged
}

// RuleError is an expression that failed on an event.
type RuleError struct {
	Rule    string `json:"rule"`
	Message string `json:"message"`
}

// Delivery is the way of an event to one target.
type Delivery struct {
	Target        string    `json:"target"`
	Status        string    `json:"status"` // pending, delivered or dead
	Replay        int       `json:"replay"`
	Waiting       bool      `json:"waiting"` // behind another delivery with its order_by key
	NextAttemptAt time.Time `json:"next_attempt_at,omitzero"`
	EndedAt       time.Time `json:"ended_at,omitzero"`
	Attempts      []Attempt `json:"attempts"` // oldest first
}

// Attempt is one try at a delivery.
type Attempt struct {
	Number     int       `json:"number"`
	Replay     int       `json:"replay"`
	At         time.Time `json:"at"`
	DurationMS float64   `json:"duration_ms"`
	Status     int       `json:"status,omitempty"`
	Error      string    `json:"error,omitempty"`
	Response   string    `json:"response,omitempty"` // its start
}

// Replayed says where a replay sends an event.
type Replayed struct {
	ID         string      `json:"id"`
	Replay     int         `json:"replay"`
	Targets    []string    `json:"targets"` // empty if no route matches today
	RuleErrors []RuleError `json:"rule_errors"`
}

// Target is the state of a target that is configured, or that still has deliveries.
type Target struct {
	Name      string    `json:"name"`
	State     string    `json:"state"` // the first that holds of removed, paused, down and up
	Paused    bool      `json:"paused"`
	DownSince time.Time `json:"down_since,omitzero"`
	Pending   int       `json:"pending"`
	Dead      int       `json:"dead"`
}

// TargetList holds all targets, by name.
type TargetList struct {
	Items []Target `json:"items"`
}

// Reloaded is the answer to a reload that worked.
type Reloaded struct {
	Warnings     []string `json:"warnings"`
	NeedsRestart []string `json:"needs_restart"` // changed keys that keep their old values
}

// Error is any answer other than 200.
type Error struct {
	Status   int      `json:"-"`
	Code     string   `json:"error"`
	Message  string   `json:"message"`
	Problems []string `json:"problems,omitempty"` // of a configuration that a reload refused
}

// Error returns the message.
func (e *Error) Error() string { return e.Message }
