// Package api is the admin API as its users see it: the JSON of /api/v1, and a client.
package api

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
