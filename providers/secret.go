package providers

import (
	"fmt"
	"log/slog"
)

// A Secret is a signing secret. It is masked when printed, logged or
// marshalled; string(s) reveals it.
//
// Package fmt calls no method on an unexported struct field, or for %p and %w
// (which go vet refuses for a Secret), so those show the text.
type Secret string

const mask = "********"

// String returns a mask that is the same for every secret.
func (Secret) String() string { return mask }

// Format prints the mask whatever the verb; String alone would miss %d and %#v.
func (Secret) Format(f fmt.State, _ rune) { fmt.Fprint(f, mask) }

// LogValue gives log/slog the mask.
func (Secret) LogValue() slog.Value { return slog.StringValue(mask) }

// MarshalText gives JSON, YAML and other encoders the mask.
func (Secret) MarshalText() ([]byte, error) { return []byte(mask), nil }
