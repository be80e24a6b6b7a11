package providers

import (
	"fmt"
	"strings"
	"time"
)

// A Scheme describes a sender: how it proves itself, and where its events' fields are. The built-in
// providers are schemes, and [New] makes a provider of any other.
//
// A place is "headers.NAME", or "body." and a path of names and indexes with dots between. Of a list
// of places, the first that is present counts.
type Scheme struct {
	// Signature, Token and Basic are the ways of proof. Exactly one is set.
	Signature Signature
	Token     Token
	// Basic is HTTP Basic authentication, with "user:password" as the secret.
	Basic bool

	// Signed is the string that the signature covers. It holds {body}, and may hold {timestamp},
	// {id}, {url}, {method} and {headers.NAME}.
	Signed string
	// Algorithm is hmac-sha256, the default, hmac-sha1, hmac-sha512, ed25519 or ecdsa-p256.
	Algorithm string
	// Key says how the secret is written: text, the default for an HMAC; hex; base64; or whsec, which
	// is base64 after "whsec_" and text without it. A public key is by default in hex, base64 or PEM.
	Key       string
	Timestamp Timestamp

	// ID holds the places of the sender's id for an event, which is the dedupe key.
	ID []string
	// DedupeWith holds places that tell apart events with one id, or with none. "body" is all of the body.
	DedupeWith []string
	// Type holds places, or texts with places in braces, such as "batch.{body.status|lower}". A text
	// is absent if its first place is. A later place that is absent drops out, with what precedes it.
	Type []string
	// DefaultType is the type if none is present. Empty means "unknown".
	DefaultType string
	Subject     []string
	// Time is when the event happened.
	Time Time

	// Form has the fields of a body that is not JSON read as a form's, or from the JSON in its "payload".
	Form bool
	// Batch makes each element of a JSON array an event. Two are the same only if all their members
	// are, apart from those named in Ignore, with or without "body." before the name.
	Batch  bool
	Ignore []string
	// Forward names further headers to pass on in the original format.
	Forward []string

	// Success and TryAgain are the statuses that the sender is answered with. Zero means 200 and 503.
	Success, TryAgain int
}

// Signature says where a signature is, and how it is written.
type Signature struct {
	// Header holds the header's name, and any other that the sender uses for it.
	Header []string
	// Separator is what stands between the header's entries, if it can have several.
	Separator string
	// Prefix starts an entry that is a signature.
	Prefix         string
	PrefixOptional bool
	// Encoding is hex or base64.
	Encoding string
}

// Token says where a sender that cannot sign puts the secret itself: in a header or in a query parameter.
type Token struct {
	Header, Query string
	// Prefix comes before the secret, such as "Bearer".
	Prefix string
}

// Timestamp describes the signed time. The zero value is for a sender that signs none.
type Timestamp struct {
	// From holds its places. It is empty if Prefix is set.
	From []string
	// Prefix starts the entry of the signature's header that holds the time, such as "t=".
	Prefix string
	// Unit is s, ms, rfc3339, or auto, the default, which takes any of them unless a placeholder
	// follows {timestamp} directly.
	Unit string
	// Window is how far it may be from now, either way. Zero means five minutes.
	Window time.Duration
	// Retention lets it be as old as dedupe keys get, for a sender whose retries may keep their first time.
	Retention bool
}

// Time says where a time is. Its Unit is as in [Timestamp].
type Time struct {
	From []string
	Unit string
}

// A SchemeError is one thing that is wrong with a [Scheme].
type SchemeError struct {
	// Key names the field as a configuration file does, such as "signature.header".
	Key     string
	Message string
}

// SchemeErrors is everything that is wrong with a [Scheme].
type SchemeErrors []SchemeError

// Error returns one problem per line.
func (list SchemeErrors) Error() string {
	lines := make([]string, len(list))
	for i, e := range list {
		lines[i] = fmt.Sprintf("%s: %s", e.Key, e.Message)
	}
	return strings.Join(lines, "\n")
}
