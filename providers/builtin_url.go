package providers

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// This file has the senders that sign a URL in a way of their own.

var hubSpot = vendor{
	name: "hubspot", title: "HubSpot",
	Scheme: Scheme{
		Signature: Signature{Header: of("X-HubSpot-Signature-v3"), Encoding: "base64"},
		Signed:    "{method}{url}{body}{timestamp}",
		Timestamp: Timestamp{From: of("headers.X-HubSpot-Request-Timestamp"), Unit: "ms"},
		ID:        of("body.eventId"), Type: of("body.subscriptionType", "body.eventType"), Subject: of("body.objectId"), Time: Time{From: of("body.occurredAt")},
		Batch: true, Ignore: of("attemptNumber"),
	},
	adjust:  func(m []*method) { m[0].otherURLs = hubSpotURLs },
	sample:  `[{"eventId":"{id}","subscriptionType":"contact.creation","objectId":"{id}","occurredAt":{unixms},"attemptNumber":0}]`,
	checked: of(byVector),
}

var hubSpotEscapes = strings.NewReplacer(
	"%3A", ":", "%2F", "/", "%3F", "?", "%40", "@", "%21", "!", "%24", "$", "%27", "'", "%28", "(", "%29", ")", "%2A", "*", "%2C", ",", "%3B", ";")

func hubSpotURLs(address string) []string {
	if decoded := hubSpotEscapes.Replace(address); decoded != address {
		return []string{decoded}
	}
	return nil
}

var twilio = vendor{
	name: "twilio", title: "Twilio",
	Scheme: Scheme{
		// Twilio does not promise that the token is unique, so the content counts too.
		ID: of("headers.I-Twilio-Idempotency-Token"), DedupeWith: of("body"),
		Subject: of("body.MessageSid", "body.CallSid"), Form: true,
	},
	// A signature's length tells the two apart, so the unsigned header that names one is not needed.
	proofs: []Scheme{twilioProof("hmac-sha1"), twilioProof("hmac-sha256")},
	adjust: func(methods []*method) {
		for _, m := range methods {
			m.otherURLs, m.covered, m.addQuery = withAndWithoutPort, twilioCovered, twilioQuery
		}
	},
	sample:  `MessageSid={id}&MessageStatus=delivered&From=%2B15005550006&To=%2B15005550001`,
	checked: of(byVector, bySDK),
}

func twilioProof(algorithm string) Scheme {
	return Scheme{Signature: Signature{Header: of("X-Twilio-Signature"), Encoding: "base64"}, Signed: "{url}{body}", Algorithm: algorithm}
}

const (
	twilioDigest = "bodySHA256"
	// twilioAccount is how the account's field starts, once its name and value are joined for signing.
	twilioAccount = "AccountSidAC"
	// mostFormFields bounds the memory that a stranger's form can take before it is verified.
	mostFormFields = 5000
)

// twilioCovered returns a form's names and values in order. Any other body is covered through its
// digest in the URL, and adds nothing.
func twilioCovered(body []byte, query string) ([]byte, error) {
	// A replay can move a whole form into the query. A digest in a message's text would then vouch for any body.
	if strings.Contains(query, twilioAccount) {
		return nil, fmt.Errorf("%w: the query holds the form of another request", ErrMalformed)
	}
	if digest := formValue([]byte(query), twilioDigest); digest != "" {
		if !strings.EqualFold(digest, fmt.Sprintf("%x", sha256.Sum256(body))) {
			return nil, fmt.Errorf("%w: the body does not match the URL's %s", ErrMismatch, twilioDigest)
		}
		return nil, nil
	}
	var pairs [][2]string
	for name, value := range formFields(body) {
		if pairs = append(pairs, [2]string{name, value}); len(pairs) > mostFormFields {
			return nil, fmt.Errorf("%w: the form has more than %d fields", ErrMalformed, mostFormFields)
		}
	}
	slices.SortFunc(pairs, func(a, b [2]string) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	covered := make([]byte, 0, len(body))
	for _, pair := range slices.Compact(pairs) {
		covered = append(append(covered, pair[0]...), pair[1]...)
	}
	return covered, nil
}

func twilioQuery(h http.Header, body []byte) string {
	if media, _, _ := mime.ParseMediaType(headerValue(h, "Content-Type")); media == formType {
		return ""
	}
	return fmt.Sprintf("%s=%x", twilioDigest, sha256.Sum256(body))
}

// withAndWithoutPort returns a URL's other spelling: without its port if it has one, and else with it.
func withAndWithoutPort(address string) []string {
	u, err := url.Parse(address)
	if err != nil {
		return nil
	}
	host := strings.TrimSuffix(u.Host, ":"+u.Port())
	if u.Port() == "" {
		host += map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	}
	return []string{strings.Replace(address, "//"+u.Host, "//"+host, 1)}
}
