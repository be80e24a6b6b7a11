package main

import (
	"fmt"
	"strings"
	"time"
)

// count returns "1 event" or "2 events".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if stem, ok := strings.CutSuffix(noun, "ry"); ok {
		return fmt.Sprintf("%d %sries", n, stem)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// timestamp writes a time in the local zone, in a form that --since and --until take.
func timestamp(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Local().Format(time.RFC3339)
}

// shorten cuts text to at most limit characters.
func shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return text
}

func commaList(names []string) string { return strings.Join(names, ", ") }

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func agoOrNever(t time.Time) string {
	if t.IsZero() {
		return "never"
	}
	return timeSince(t) + " ago"
}

// timeSince is empty for the zero time.
func timeSince(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return roughly(max(time.Since(t), 0))
}

// roughly writes a duration in the largest unit of which it holds two.
func roughly(d time.Duration) string {
	switch {
	case d < 2*time.Minute:
		return fmt.Sprintf("%ds", d/time.Second)
	case d < 2*time.Hour:
		return fmt.Sprintf("%dm", d/time.Minute)
	case d < 48*time.Hour:
		return fmt.Sprintf("%dh", d/time.Hour)
	}
	return fmt.Sprintf("%dd", d/(24*time.Hour))
}
