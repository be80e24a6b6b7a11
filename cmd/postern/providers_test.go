package main

import (
	"testing"

	"github.com/postern-gateway/postern/providers"
)

func TestProvidersListsAndDescribesThem(t *testing.T) {
	s := newShell(t)
	contains(t, s.ok("providers"), providers.Names()...)
	contains(t, s.ok("providers", "GitHub"), "X-Hub-Signature-256", "X-Github-Delivery", "{X-Github-Event}.{action}")
	contains(t, s.ok("providers", "stripe", "--json"), `"key_signed": true`, `"window": "±5 min"`)
	contains(t, s.fails("providers", "nobody"), "not built in")
}
