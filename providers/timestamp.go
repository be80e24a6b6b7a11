package providers

import (
	"strconv"
	"strings"
	"time"
)

// A timeField says where a time is and how it is written.
type timeField struct {
	fields fields
	format timeFormat
}

type timeFormat int

const (
	unixSeconds timeFormat = iota
	unixMilliseconds
	rfc3339
	anyTime // told by its form, and written as Unix seconds
)

var timeFormats = map[string]timeFormat{"s": unixSeconds, "ms": unixMilliseconds, "rfc3339": rfc3339, "auto": anyTime}

// endOfTime is the first instant that RFC 3339 cannot write.
var endOfTime = time.Date(10000, time.January, 1, 0, 0, 0, 0, time.UTC)

func (f timeFormat) String() string {
	return [...]string{"Unix seconds", "Unix milliseconds", "RFC 3339", "Unix seconds, milliseconds or RFC 3339"}[f]
}

// otherUnit returns the format that a Unix time is confused with.
func (f timeFormat) otherUnit() (timeFormat, bool) {
	if f == unixSeconds {
		return unixMilliseconds, true
	}
	return unixSeconds, f == unixMilliseconds
}

func (f timeFormat) format(t time.Time) string {
	switch f {
	case unixSeconds, anyTime:
		return strconv.FormatInt(t.Unix(), 10)
	case unixMilliseconds:
		return strconv.FormatInt(t.UnixMilli(), 10)
	default:
		return t.UTC().Format(time.RFC3339)
	}
}

// of settles which format a text is in.
func (f timeFormat) of(text string) timeFormat {
	whole, _, _ := strings.Cut(text, ".")
	switch {
	case f != anyTime:
		return f
	case strings.Contains(text, ":"):
		return rfc3339
	case len(whole) > len("17672256000"):
		return unixMilliseconds
	}
	return unixSeconds
}

// parse reads a time in UTC. A Unix time must be digits alone: with a dot in
// it, text could move between the timestamp and the body under one signature.
// One too large to be a date reads as endOfTime, so nothing overflows later.
func (f timeFormat) parse(text string) (time.Time, bool) {
	if f = f.of(text); f == rfc3339 {
		t, err := time.Parse(time.RFC3339, strings.ToUpper(text)) // the RFC allows "t" and "z"
		return t.UTC(), err == nil
	}
	n, err := strconv.ParseUint(text, 10, 63)
	switch {
	case err != nil:
		return time.Time{}, false
	case f == unixMilliseconds:
		return time.UnixMilli(min(int64(n), endOfTime.UnixMilli())).UTC(), true
	default:
		return time.Unix(min(int64(n), endOfTime.Unix()), 0).UTC(), true
	}
}

// parseFrom reads the time in the field. A fraction of a Unix time is dropped, not refused.
func (f timeField) parseFrom(r fieldReader) (time.Time, bool) {
	text := r.first(f.fields)
	if f.format.of(text) != rfc3339 && !strings.ContainsAny(text, "eE") {
		text, _, _ = strings.Cut(text, ".")
	}
	return f.format.parse(text)
}

// read returns the time in the field, or the zero time if it is missing,
// unreadable or absurd. The Unix epoch and before count as absurd, since they
// are what programs write when they have no time.
func (f timeField) read(r fieldReader) time.Time {
	t, ok := f.parseFrom(r)
	if !ok || t.Unix() <= 0 || !t.Before(endOfTime) {
		return time.Time{}
	}
	return t
}
