// Package search finds stored events by filters, rules and text, without taking much from ingest.
package search

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/routes"
)

// A Query selects events. Its Filter is what a store can decide, and the rest needs each event's request.
type Query struct {
	inbox.Filter
	Where *routes.Rule // nil selects all
	Text  *Text        // nil selects all

	// namedAreListed is set if an earlier page had all the events whose subject or delivery id is the Text.
	namedAreListed bool
}

// ErrNoSuchFilter refuses an unknown name, since a filter that is ignored would select too much.
var ErrNoSuchFilter = errors.New("no such filter; there are q, source, type, type_prefix, subject, delivery_id, status, target, answered, rule_failed, since, until and where")

// Set sets a filter by its name in the API. An age counts back from now.
func (q *Query) Set(name, value string, now time.Time) (err error) {
	switch name {
	case "q":
		q.Text, err = ParseText(value)
	case "source":
		q.Source = value
	case "type":
		q.Type = value
	case "type_prefix":
		q.TypePrefix = value
	case "subject":
		q.Subject = value
	case "delivery_id":
		q.DeliveryID = value
	case "target":
		q.Target = value
	case "status":
		q.Status = inbox.Status(value)
		if !slices.Contains([]inbox.Status{inbox.Unrouted, inbox.Pending, inbox.Delivered, inbox.Dead, inbox.Cancelled, inbox.Superseded}, q.Status) {
			err = errors.New("expected unrouted, pending, delivered, dead, cancelled or superseded")
		}
	case "answered":
		q.Answered, err = parseAnswered(value)
	case "rule_failed":
		q.RuleFailed = new(bool)
		if *q.RuleFailed, err = strconv.ParseBool(value); err != nil {
			err = errors.New("expected true or false")
		}
	case "since":
		q.Since, err = config.ParseTime(value, now)
	case "until":
		q.Until, err = config.ParseTime(value, now)
	case "where":
		q.Where, err = routes.CompileRule(value)
	default:
		err = ErrNoSuchFilter
	}
	return err
}

var statusOrClass = regexp.MustCompile(`^[1-9](\d\d|xx)$`)

func parseAnswered(text string) (*inbox.StatusRange, error) {
	text = strings.ToLower(text)
	if text == "none" {
		return &inbox.StatusRange{}, nil
	}
	if !statusOrClass.MatchString(text) {
		return nil, errors.New("expected a status such as 503, a class such as 5xx, or none for an attempt that got no status")
	}
	from, _ := strconv.Atoi(strings.ReplaceAll(text, "x", "0")) // the pattern allows only digits
	to, _ := strconv.Atoi(strings.ReplaceAll(text, "x", "9"))
	return &inbox.StatusRange{From: from, To: to}, nil
}

// namedMark ends a cursor if [Query.namedAreListed] is to be set.
const namedMark = "_named"

// SetCursor continues a list after the page that had this [Page.Cursor]. It reports whether the text is a cursor.
func (q *Query) SetCursor(text string) bool {
	text, q.namedAreListed = strings.CutSuffix(text, namedMark)
	var err error
	q.Before, err = inbox.ParseID(text)
	return err == nil && !q.Before.IsZero()
}

// needsRequest reports whether the query cannot be decided by an event's fields alone.
func (q *Query) needsRequest() bool { return q.Where != nil || q.Text != nil }

// SelectsRequest reports whether an event that matches the Filter also matches the rule and the text.
// As in routing, a rule that fails selects nothing.
func (q *Query) SelectsRequest(e *inbox.Event, r inbox.Request, content []byte) bool {
	return q.findsText(e, r, content) && q.ruleHolds(e, r, content)
}

func (q *Query) findsText(e *inbox.Event, r inbox.Request, content []byte) bool {
	return q.Text == nil || q.Text.names(e) || q.Text.isInRequest(r, content)
}

func (q *Query) ruleHolds(e *inbox.Event, r inbox.Request, content []byte) bool {
	if q.Where == nil {
		return true
	}
	selected, _ := q.Where.Match(ruleInput(e, r, content))
	return selected
}

func ruleInput(e *inbox.Event, r inbox.Request, content []byte) *routes.Input {
	return routes.NewInput(e, r.Header, content).WithQuery(r.Query)
}
