package api

// Route is a route of the configuration in force.
type Route struct {
	Name   string   `json:"name"`
	When   string   `json:"when,omitempty"` // left out: always
	To     []string `json:"to"`
	Alarms bool     `json:"alarms,omitempty"`
}

// RouteList holds all routes, in the order of the file.
type RouteList struct {
	Items []Route `json:"items"`
}

// TrialRequest asks what a rule makes of the events that the query selects.
type TrialRequest struct {
	Rule string `json:"rule"`
}

// TrialPage is a part of a trial, newest first, with the events that the rule does not match too.
type TrialPage struct {
	Items      []Trial `json:"items"`
	NextCursor *string `json:"next_cursor"` // nil at the end
}

// Trial is what a rule made of one event.
type Trial struct {
	Event  Event   `json:"event"`
	Result string  `json:"result"` // matched, not_matched or failed
	Error  string  `json:"error,omitempty"`
	Values []Value `json:"values"`
}

// Value is something that a rule read.
type Value struct {
	Name  string `json:"name"`  // such as body.data.id
	Value string `json:"value"` // written as in a rule, and cut short; nil if the event lacks it
}
