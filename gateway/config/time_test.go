package config

import (
	"testing"
	"time"
)

func TestTimesAreReadInEachOfTheirForms(t *testing.T) {
	now := time.Date(2026, 3, 1, 17, 30, 0, 0, time.FixedZone("", -8*3600))
	for text, want := range map[string]string{
		"2026-05-14T15:25:56+02:00": "2026-05-14T13:25:56Z",
		"2026-05-14":                "2026-05-14T00:00:00Z",
		"2h":                        "2026-03-01T23:30:00Z",
		"today":                     "2026-03-01T08:00:00Z",
		"yesterday":                 "2026-02-28T08:00:00Z",
	} {
		if got, err := ParseTime(text, now); err != nil || got.UTC().Format(time.RFC3339) != want {
			t.Errorf("%s: got %v, %v, want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "soon", "-2h", "13:00", "0001-01-01"} {
		if got, err := ParseTime(text, now); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}
