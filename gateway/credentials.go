package gateway

import (
	"maps"
	"net/http"
	"strings"
)

var hiddenValue = []string{"[hidden]"}

// withoutCredentials returns the header as it may be stored, shown and matched by rules.
// It leaves its argument as it is.
func withoutCredentials(header http.Header) http.Header {
	safe, shared := header, true
	for name := range header {
		if isCredential(name) {
			if shared {
				safe, shared = maps.Clone(header), false
			}
			safe[name] = hiddenValue
		}
	}
	return safe
}

// isCredential goes by the words of a header's canonical name, since senders and the proxies between
// invent their own. A signature is no credential: it opens only its own request.
func isCredential(name string) bool {
	var last string
	for word := range strings.SplitSeq(name, "-") {
		switch word {
		case "Authorization", "Cookie", "Secret", "Password", "Apikey", "Jwt", "Credential", "Credentials":
			return true
		case "Token", "Key":
			if last != "Idempotency" {
				return true
			}
		}
		last = word
	}
	return last == "Auth"
}
