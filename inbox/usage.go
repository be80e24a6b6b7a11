package inbox

import (
	"context"
	"time"
)

// Ledger is the part of a store that sums up what senders did, so that the figures outlast a
// restart. Gateways count in memory and add to it now and then.
type Ledger interface {
	// AddUsage adds the counts to those kept, and keeps the later of two times.
	AddUsage(ctx context.Context, u Usage) error
	// Usage returns the traffic from the minute of since on, by minute and then by source, and every
	// secret's use, by source and then by fingerprint.
	// Traffic is kept for the retention, and a secret's use for good.
	Usage(ctx context.Context, since time.Time) (Usage, error)
}

// Usage is what senders did.
type Usage struct {
	Traffic []Traffic
	Secrets []SecretUse
}

// Traffic counts one source's requests in one minute.
type Traffic struct {
	Source                     string
	Minute                     time.Time // its start
	Stored, Duplicate, Refused int
}

// SecretUse says how much one of a source's secrets has verified.
type SecretUse struct {
	Source   string
	Secret   string // its fingerprint
	Requests int
	LastAt   time.Time
}
