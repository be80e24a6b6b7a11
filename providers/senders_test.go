package providers_test

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	publicURL = "https://hooks.example.com/in"
	week      = 7 * 24 * time.Hour
	minutes5  = 5 * time.Minute
)

// A sender is one provider's data for the shared suite. Like a vendor, it shares no code with the package.
type sender struct {
	name string
	// sign returns the headers. Those that are signed come first, and their number is in covered.
	sign        func(m sent) []string
	covered     int
	past, ahead time.Duration // zero if no time is signed
	// public turns a secret into the public key that the gateway has. It is nil for a shared secret.
	public func(secret string) string
	want   string // the type, the subject and the delivery id of the provider's sample with the id "a"
}

// sent is what a sender signs.
type sent struct {
	secret, id, body string
	at               time.Time
}

func (m sent) unix() string   { return unix(m.at) }
func (m sent) millis() string { return strconv.FormatInt(m.at.UnixMilli(), 10) }

func (m sent) hex(text string) string    { return toHex(hmacOf(m.secret, text)) }
func (m sent) base64(text string) string { return toBase64(hmacOf(m.secret, text)) }

func seedOf(secret string) []byte {
	seed := sha256.Sum256([]byte(secret))
	return seed[:]
}

func ed25519Of(secret string) ed25519.PrivateKey { return ed25519.NewKeyFromSeed(seedOf(secret)) }

func ecdsaOf(secret string) *ecdsa.PrivateKey {
	key, _ := ecdsa.ParseRawPrivateKey(elliptic.P256(), seedOf(secret))
	return key
}

func standardHeaders(family string, more ...string) func(sent) []string {
	return func(m sent) []string {
		key, _ := base64.StdEncoding.DecodeString(strings.TrimPrefix(m.secret, "whsec_"))
		signature := "v1," + toBase64(hmacOf(string(key), m.id, m.unix(), m.body))
		return append([]string{family + "-signature", signature, family + "-id", m.id, family + "-timestamp", m.unix()}, more...)
	}
}

func core(v vendor, want string) sender {
	return sender{name: v.name, covered: 1 + len(v.signedHeaders), past: v.past, ahead: v.ahead, want: want, sign: func(m sent) (pairs []string) {
		h := v.sign(m.secret, m.id, m.at, m.body)
		for _, name := range append([]string{v.signatureHeader}, v.signedHeaders...) {
			pairs = append(pairs, name, h.Get(name))
		}
		return pairs
	}}
}

func twilioText(body string) string {
	form, _ := url.ParseQuery(body)
	var parts []string
	for name := range form {
		parts = append(parts, name+"\x00"+form.Get(name))
	}
	slices.Sort(parts)
	return publicURL + strings.ReplaceAll(strings.Join(parts, ""), "\x00", "")
}

var senders = []sender{
	core(epithre, "batch.completed a a"),
	core(wavis, "compute_complete a a"),
	core(thunderbit, "batch.completed a a"),
	core(cerebrium, "function.response a a"),
	core(openAI, "response.completed a a"),
	{"standard", standardHeaders("webhook"), 3, minutes5, minutes5, nil, "order.completed a a"},
	{"standard", func(m sent) []string {
		signature := ed25519.Sign(ed25519Of(m.secret), []byte(m.id+"."+m.unix()+"."+m.body))
		return []string{"webhook-signature", "v1a," + toBase64(signature), "webhook-id", m.id, "webhook-timestamp", m.unix()}
	}, 3, minutes5, minutes5, func(secret string) string { return "whpk_" + toBase64(ed25519Of(secret)[32:]) }, "order.completed a a"},
	{"svix", standardHeaders("svix"), 3, minutes5, minutes5, nil, "order.completed a a"},
	{"clerk", standardHeaders("svix"), 3, minutes5, minutes5, nil, "user.created a a"},
	{"resend", standardHeaders("svix"), 3, minutes5, minutes5, nil, "email.delivered a a"},
	{"replicate", standardHeaders("webhook"), 3, minutes5, minutes5, nil, "succeeded a a"},
	{"anthropic", standardHeaders("webhook"), 3, minutes5, minutes5, nil, "session.status_idled a a"},
	{"stripe", func(m sent) []string {
		return []string{"Stripe-Signature", "t=" + m.unix() + ",v1=" + m.hex(m.unix()+"."+m.body)}
	}, 1, minutes5, minutes5, nil, "invoice.paid a a"},
	{"github", func(m sent) []string {
		return []string{"X-Hub-Signature-256", "sha256=" + m.hex(m.body), "X-GitHub-Delivery", m.id, "X-GitHub-Event", "pull_request"}
	}, 1, 0, 0, nil, "pull_request.opened a a"},
	{"gitlab", standardHeaders("webhook", "Idempotency-Key", "other"), 3, minutes5, minutes5, nil, "push a a"},
	{"slack", func(m sent) []string {
		return []string{"X-Slack-Signature", "v0=" + m.hex("v0:"+m.unix()+":"+m.body), "X-Slack-Request-Timestamp", m.unix()}
	}, 2, minutes5, minutes5, nil, "app_mention a a"},
	{"shopify", func(m sent) []string {
		return []string{"X-Shopify-Hmac-SHA256", m.base64(m.body), "X-Shopify-Webhook-Id", m.id, "X-Shopify-Topic", "orders/create"}
	}, 1, 0, 0, nil, "orders/create a a"},
	{"twilio", func(m sent) []string {
		h := hmac.New(sha1.New, []byte(m.secret))
		h.Write([]byte(twilioText(m.body)))
		return []string{"X-Twilio-Signature", toBase64(h.Sum(nil)), "I-Twilio-Idempotency-Token", m.id}
	}, 1, 0, 0, nil, "unknown a a"},
	{"twilio", func(m sent) []string {
		return []string{"X-Twilio-Signature", m.base64(twilioText(m.body)), "X-Twilio-Webhooks-Signature-Settings", "algorithm=HMAC_SHA256"}
	}, 1, 0, 0, nil, "unknown a "},
	{"discord", func(m sent) []string {
		return []string{"X-Signature-Ed25519", toHex(ed25519.Sign(ed25519Of(m.secret), []byte(m.unix()+m.body))), "X-Signature-Timestamp", m.unix()}
	}, 2, week, minutes5, func(secret string) string { return toHex(ed25519Of(secret)[32:]) }, "ENTITLEMENT_CREATE a "},
	{"zoom", func(m sent) []string {
		return []string{"x-zm-signature", "v0=" + m.hex("v0:"+m.unix()+":"+m.body), "x-zm-request-timestamp", m.unix()}
	}, 2, week, minutes5, nil, "recording.completed a "},
	{"zoom", func(m sent) []string {
		return []string{"x-zm-signature", "v0=" + m.hex("v0:"+m.millis()+":"+m.body), "x-zm-request-timestamp", m.millis()}
	}, 2, week, minutes5, nil, "recording.completed a "},
	{"meta", func(m sent) []string { return []string{"X-Hub-Signature-256", "sha256=" + m.hex(m.body)} }, 1, 0, 0, nil, "page a "},
	{"sendgrid", func(m sent) []string {
		digest := sha256.Sum256([]byte(m.unix() + m.body))
		signature, _ := ecdsa.SignASN1(rand.Reader, ecdsaOf(m.secret), digest[:])
		return []string{"X-Twilio-Email-Event-Webhook-Signature", toBase64(signature), "X-Twilio-Email-Event-Webhook-Timestamp", m.unix()}
	}, 2, week, minutes5, func(secret string) string {
		der, _ := x509.MarshalPKIXPublicKey(&ecdsaOf(secret).PublicKey)
		return toBase64(der)
	}, "delivered a a"},
	{"paddle", func(m sent) []string {
		return []string{"Paddle-Signature", "ts=" + m.unix() + ";h1=" + m.hex(m.unix()+":"+m.body)}
	}, 1, week, minutes5, nil, "transaction.completed a a"},
	{"linear", func(m sent) []string {
		return []string{"Linear-Signature", m.hex(m.body), "Linear-Delivery", m.id}
	}, 1, time.Minute, time.Minute, nil, "Issue a a"},
	{"elevenlabs", func(m sent) []string {
		return []string{"ElevenLabs-Signature", "t=" + m.unix() + ",v0=" + m.hex(m.unix()+"."+m.body)}
	}, 1, 30 * time.Minute, 30 * time.Minute, nil, "post_call_transcription a "},
	{"hubspot", func(m sent) []string {
		return []string{"X-HubSpot-Signature-v3", m.base64(http.MethodPost + publicURL + m.body + m.millis()), "X-HubSpot-Request-Timestamp", m.millis()}
	}, 2, minutes5, minutes5, nil, "contact.creation a a"},
	{"square", func(m sent) []string {
		return []string{"x-square-hmacsha256-signature", m.base64(publicURL + m.body)}
	}, 1, 0, 0, nil, "payment.created a a"},
	{"twitch", func(m sent) []string {
		at := m.at.Format(time.RFC3339Nano)
		return []string{"Twitch-Eventsub-Message-Signature", "sha256=" + m.hex(m.id+at+m.body), "Twitch-Eventsub-Message-Id", m.id, "Twitch-Eventsub-Message-Timestamp", at}
	}, 3, 10 * time.Minute, 10 * time.Minute, nil, "stream.online a a"},
	{"pagerduty", func(m sent) []string {
		return []string{"X-PagerDuty-Signature", "v1=" + m.hex(m.body)}
	}, 1, 0, 0, nil, "incident.triggered a a"},
	{"sentry", func(m sent) []string {
		return []string{"Sentry-Hook-Signature", m.hex(m.body), "Request-ID", m.id, "Sentry-Hook-Resource", "issue"}
	}, 1, 0, 0, nil, "issue.created a a"},
}
