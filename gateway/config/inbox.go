package config

import "cmp"

const (
	defaultInboxPath = "data"
	defaultRetention = 7 * day
	defaultReserve   = 128 << 20
	largestSize      = 1 << 50
)

var inboxKeys = []string{"path", "retention", "reserve"}

func readInbox(b block) Inbox {
	return Inbox{
		Path:      readInboxPath(b),
		Retention: b.get("retention").duration(defaultRetention),
		Reserve:   b.get("reserve").size(defaultReserve, largestSize),
	}
}

func readInboxPath(b block) string {
	return cmp.Or(b.get("path").path(), b.file.resolve(defaultInboxPath))
}
