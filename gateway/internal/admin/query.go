package admin

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/routes"
)

const (
	defaultLimit = 50
	maxLimit     = 1000
)

// query is what a list of events is asked for.
type query struct {
	inbox.Filter
	where *routes.Rule // nil selects all
}

// parseQuery refuses what it does not know: a filter that is ignored would select too much.
func parseQuery(raw string, now time.Time) (query, error) {
	q := query{Filter: inbox.Filter{Limit: defaultLimit}}
	values, err := url.ParseQuery(raw)
	if err != nil {
		return q, refusal(http.StatusBadRequest, "bad_request", "the query is not URL-encoded: %v", err)
	}
	for name, given := range values {
		if len(given) > 1 {
			err = errors.New("it is given more than once")
		} else if given[0] != "" {
			err = q.set(name, given[0], now)
		}
		if err != nil {
			return q, refusal(http.StatusBadRequest, "bad_request", "%s: %v", name, err)
		}
	}
	return q, nil
}

func (q *query) set(name, value string, now time.Time) (err error) {
	switch name {
	case "source":
		q.Source = value
	case "type":
		q.Type = value
	case "subject":
		q.Subject = value
	case "delivery_id":
		q.DeliveryID = value
	case "target":
		q.Target = value
	case "status":
		q.Status = inbox.Status(value)
		if !slices.Contains([]inbox.Status{inbox.Unrouted, inbox.Pending, inbox.Delivered, inbox.Dead}, q.Status) {
			err = errors.New("expected unrouted, pending, delivered or dead")
		}
	case "since":
		q.Since, err = parseTime(value, now)
	case "until":
		q.Until, err = parseTime(value, now)
	case "where":
		q.where, err = routes.CompileRule(value)
	case "limit":
		if q.Limit, err = strconv.Atoi(value); err != nil || q.Limit < 1 {
			err = fmt.Errorf("expected a whole number from 1; a page holds at most %d", maxLimit)
		}
		q.Limit = min(q.Limit, maxLimit)
	case "cursor":
		if q.Before, err = inbox.ParseID(value); err != nil {
			err = errors.New("expected the next_cursor of the page before")
		}
	default:
		err = errors.New("no such filter; there are source, type, subject, delivery_id, status, target, since, until, where, limit and cursor")
	}
	return err
}

func parseTime(text string, now time.Time) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, nil
		}
	}
	if age, err := config.ParseDuration(text); err == nil {
		return now.Add(-age), nil
	}
	return time.Time{}, errors.New("expected a time such as 2026-05-14T13:25:56Z, a date in UTC such as 2026-05-14, or an age such as 2h")
}
