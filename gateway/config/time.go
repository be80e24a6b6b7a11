package config

import (
	"errors"
	"time"
)

// ParseTime reads a moment as the filters since and until take it: in RFC 3339, as a date in UTC, or
// as an age such as 2h, which counts back from now.
func ParseTime(text string, now time.Time) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, nil
		}
	}
	if age, err := ParseDuration(text); err == nil {
		return now.Add(-age), nil
	}
	return time.Time{}, errors.New("expected a time such as 2026-05-14T13:25:56Z, a date in UTC such as 2026-05-14, or an age such as 2h")
}
