package api

import "time"

// Rejection is a refused request in a list.
type Rejection struct {
	ID         string    `json:"id"`
	Source     string    `json:"source"` // empty if the path names none
	Path       string    `json:"path"`
	From       string    `json:"from"`
	Reason     string    `json:"reason"` // the code that the sender was given
	Cause      string    `json:"cause"`
	ReceivedAt time.Time `json:"received_at"`
	LastAt     time.Time `json:"last_at"`
	Count      int       `json:"count"`  // how often the same request came
	Signed     bool      `json:"signed"` // it carries a signature, right or wrong
	HasBody    bool      `json:"has_body"`
	BodySize   int64     `json:"body_size"`
}

// RejectionPage is a part of a list, newest first.
type RejectionPage struct {
	Items      []Rejection `json:"items"`
	NextCursor *string     `json:"next_cursor"` // nil at the end
}

// RejectionDetail is a refused request with its diagnosis.
type RejectionDetail struct {
	Rejection
	Request   Request   `json:"request"`
	Diagnosis Diagnosis `json:"diagnosis"`
}

// Diagnosis is the likely cause of a refusal, judged by today's configuration.
type Diagnosis struct {
	Cause   string   `json:"cause"`   // a code; unknown if nothing that was tried fits
	Certain bool     `json:"certain"` // a signature matched under this explanation
	Summary string   `json:"summary"`
	Remedy  string   `json:"remedy"`
	Tried   []string `json:"tried"` // the explanations that were ruled out
	// Recovery is what recover would do now: ready, needs_allow_stale, too_old or refused.
	Recovery string `json:"recovery"`
}

// Recovered sums up a recovery.
type Recovered struct {
	Recovered  int      `json:"recovered"`  // are new events now
	Duplicates int      `json:"duplicates"` // passed, and were in the inbox already
	Stale      int      `json:"stale"`      // would pass with allow_stale
	TooOld     int      `json:"too_old"`    // pass, but their dedupe keys may be gone
	Refused    int      `json:"refused"`    // still fail
	Events     []string `json:"events"`     // the ids of the first 100 new events
}
