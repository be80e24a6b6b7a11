package config

import "cmp"

const (
	defaultInboxPath = "data"
	defaultRetention = 7 * day
)

var inboxKeys = []string{"path", "retention"}

func readInbox(b block) Inbox {
	return Inbox{
		Path:      readInboxPath(b),
		Retention: b.get("retention").duration(defaultRetention),
	}
}

func readInboxPath(b block) string {
	return cmp.Or(b.get("path").path(), b.file.resolve(defaultInboxPath))
}
